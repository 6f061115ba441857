<!DOCTYPE lamp [<!ELEMENT lamp EMPTY>]>
<lamp>on</lamp>
