<!ENTITY % inline "#PCDATA | em | link">
<!-- Words that are stressed. -->
<!ELEMENT em (#PCDATA)>
<!ELEMENT link EMPTY>
<!ATTLIST link to IDREF #REQUIRED>
