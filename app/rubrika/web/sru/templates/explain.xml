{% extends "response.xml" %}
{% block content %}
{% from "parts.xml" import packed %}
{% if offer %}
<srw:record>
{% call packed("http://explain.z3950.org/dtd/2.0/", packing) %}
<explain xmlns="http://explain.z3950.org/dtd/2.0/">
  <serverInfo protocol="SRU" version="{{ version }}" transport="{{ address.scheme }}" method="GET POST SOAP">
    <host>{{ address.hostname }}</host>
    <port>{{ port }}</port>
    <database>{{ address.path.lstrip("/") }}</database>
  </serverInfo>
  <databaseInfo>
    <title>Rubrika{% if scheme %}: {{ scheme }}{% endif %}</title>
    <description lang="{{ language }}">{{ "Авторитетные записи в формате RUSMARC" if language == "ru" else "Authority records in RUSMARC" }}</description>
  </databaseInfo>
  <indexInfo>
    {% for name, identifiers in offer.SETS.items() %}
    <set name="{{ name }}" identifier="{{ identifiers[0] }}"/>
    {% endfor %}
    {% for index in offer.INDEXES %}
    <index search="true" scan="{{ (index.holds == "forms")|lower }}" sort="false">
      <title lang="{{ language }}">{{ index.title.say(language) }}</title>
      {% for name in index.names %}
      <map><name set="{{ name.split(".")[0] }}">{{ name.split(".")[1] }}</name></map>
      {% endfor %}
    </index>
    {% endfor %}
  </indexInfo>
  <schemaInfo>
    {% for schema in offer.SCHEMAS %}
    <schema name="{{ schema.name }}" identifier="{{ schema.identifier }}" retrieve="true">
      <title>{{ schema.title }}</title>
    </schema>
    {% endfor %}
  </schemaInfo>
  <configInfo>
    <default type="numberOfRecords">{{ usual_records }}</default>
    <default type="retrieveSchema">{{ offer.SCHEMAS[0].name }}</default>
    <default type="index">{{ offer.DEFAULT_INDEX.names[0] }}</default>
    <default type="relation">=</default>
    <setting type="maximumRecords">{{ most_records }}</setting>
    <setting type="maximumTerms">{{ most_records }}</setting>
    {% for relation in relations %}
    <supports type="relation">{{ relation }}</supports>
    {% endfor %}
    <supports type="maskingCharacter">*</supports>
  </configInfo>
</explain>
{% endcall %}
</srw:record>
{% endif %}
{% endblock %}
