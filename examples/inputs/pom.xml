<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.example</groupId>
    <artifactId>kitchen</artifactId>
    <version>1.4.2</version>
  </parent>

  <artifactId>pantry</artifactId>
  <version>1.4.2</version>  <!-- Released on Fridays. -->
  <name>Pantry &amp; larder</name>

  <dependencies >
    <dependency>
      <groupId>org.example</groupId>
      <artifactId>scales</artifactId>
      <version>1.4.2</version>
    </dependency>
  </dependencies>
</project>
