{% from "parts.xml" import diagnostic_element %}
<?xml version="1.0" encoding="UTF-8"?>
{% if envelope %}
<soap:Envelope xmlns:soap="{{ envelope }}"><soap:Body>
{% endif %}
<srw:{{ operation }}Response xmlns:srw="http://www.loc.gov/zing/srw/">
<srw:version>{{ version }}</srw:version>
{% block content %}{% endblock %}
{% if diagnostic %}
<srw:diagnostics>
{{ diagnostic_element(diagnostic, language) -}}
</srw:diagnostics>
{% endif %}
</srw:{{ operation }}Response>
{% if envelope %}
</soap:Body></soap:Envelope>
{% endif %}
