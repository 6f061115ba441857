- id: xmlgram
  name: XML is well-formed
  description: Checks that XML files are well-formed.
  entry: xmlgram check
  language: rust
  types: [xml]
- id: xmlgram-valid
  name: XML is valid
  description: Validates XML files against their DTDs.
  entry: xmlgram check --valid
  language: rust
  types: [xml]
- id: xmlgram-fix
  name: XML is fixed
  description: Makes the safe fixes in XML files, and checks that they are well-formed.
  entry: xmlgram check --fix
  language: rust
  types: [xml]
