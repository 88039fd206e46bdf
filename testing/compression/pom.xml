<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kyjvm</groupId>
    <artifactId>ky-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <!--
    Apart from the contract tests, whose every Accept-Encoding ky-compression would change. Apart from ky-compression too,
    since a published module is tested on the oldest libraries, where CIO cannot run.
  -->
  <artifactId>compression-tests</artifactId>
  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
  </properties>
  <dependencies>
    <dependency>
      <groupId>dev.kyjvm</groupId>
      <artifactId>ky-compression</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kyjvm</groupId>
      <artifactId>ky-java-interop</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kyjvm</groupId>
      <artifactId>ky-netty</artifactId>
    </dependency>
    <dependency>
      <groupId>com.squareup.okhttp3</groupId>
      <artifactId>${okhttp.artifact}</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-annotations</artifactId>
      <version>${jackson-annotations.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.kyjvm</groupId>
      <artifactId>test-support</artifactId>
    </dependency>
  </dependencies>
</project>
