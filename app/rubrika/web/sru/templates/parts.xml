{% macro diagnostic_element(diagnostic, language) %}
<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">
  <uri>{{ diagnostic.uri }}</uri>
  {% if diagnostic.details.en %}
  <details>{{ diagnostic.details.say(language) }}</details>
  {% endif %}
  <message>{{ diagnostic.text.say(language) }}</message>
</diagnostic>
{% endmacro %}

{# The caller's block is the record. #}
{% macro packed(schema, packing) %}
<srw:recordSchema>{{ schema }}</srw:recordSchema>
<srw:recordPacking>{{ packing }}</srw:recordPacking>
{% set data = caller()|trim %}
<srw:recordData>{{ data|forceescape if packing == "string" else data }}</srw:recordData>
{% endmacro %}
