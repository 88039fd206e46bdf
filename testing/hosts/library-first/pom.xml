<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kyjvm.testing</groupId>
    <artifactId>hosts</artifactId>
    <version>1</version>
  </parent>
  <artifactId>library-first</artifactId>
  <description>A project that declares another library before ours, and so gets what that one brings.</description>
  <dependencies>
    <dependency>
      <groupId>${first.group}</groupId>
      <artifactId>${first.artifact}</artifactId>
      <version>${first.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.kyjvm</groupId>
      <artifactId>ky-java-interop</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>2.0.20</version>
    </dependency>
  </dependencies>
</project>
