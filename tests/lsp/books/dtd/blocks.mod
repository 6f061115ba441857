<!ELEMENT chapter (title, para*)>
<!ATTLIST chapter %common; status (draft | final) "draft">
<!ELEMENT title (#PCDATA)>
<!ELEMENT para (%inline;)*>
