<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE a PUBLIC "p" "a.dtd" [
<!ELEMENT a (#PCDATA|b)*><!ELEMENT b (c?,(d|e)+)><!ELEMENT c EMPTY>
<!ATTLIST a k (x|y) "x" n NOTATION (g) #IMPLIED f CDATA #FIXED "" i ID #REQUIRED>
<!NOTATION g PUBLIC "g"><!ENTITY u SYSTEM "u" NDATA g><!ENTITY % p ""> %p;
]>
<a i='é&amp;'>t&#x41;<b/><![CDATA[<]]><!--c--><?p d?></a>
