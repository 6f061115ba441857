<?xml version="1.0"?>
<!DOCTYPE menu [
  <!ELEMENT menu (title, dish+, note?)>
  <!ELEMENT title (#PCDATA)>
  <!ELEMENT dish (#PCDATA | em)*>
  <!ELEMENT em (#PCDATA)>
  <!ELEMENT note (#PCDATA)>
  <!ATTLIST dish spicy (yes | no) "no">
  <!ENTITY house "Caf&#233; Brace &amp; Bracket">
]>
<menu>
  <title>Lunch at &house;</title>
  <dish spicy="yes">Red lentil soup</dish>
  <dish>Fish with <em>fresh</em> peas</dish>
  <note>Bread is free.</note>
</menu>
