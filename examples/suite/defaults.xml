<!DOCTYPE lamp [
  <!ELEMENT lamp EMPTY>
  <!ATTLIST lamp state (on | off) "off">
]>
<lamp/>
