<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <public publicId="-//Example//DTD Memo//EN" uri="memo.dtd"/>
  <rewriteSystem systemIdStartString="https://dtd.example/" rewritePrefix="./"/>
</catalog>
