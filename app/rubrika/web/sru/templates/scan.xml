{% extends "response.xml" %}
{% block content %}
{% if terms %}
{# yaz 5.34 crashes on white space between terms. #}
<srw:terms>
{%- for term in terms -%}
<srw:term>
  <srw:value>{{ term.text }}</srw:value>
  <srw:numberOfRecords>{{ term.records }}</srw:numberOfRecords>
  {% if term.see %}
  <srw:displayTerm>{{ see.format(form=term.text, heading="; ".join(term.see)).say(language) }}</srw:displayTerm>
  {% endif %}
  {% if term.is_first %}
  <srw:whereInList>{{ "only" if term.is_last else "first" }}</srw:whereInList>
  {% else %}
  <srw:whereInList>{{ "last" if term.is_last else "inner" }}</srw:whereInList>
  {% endif %}
</srw:term>
{%- endfor -%}
</srw:terms>
{% endif %}
{% endblock %}
