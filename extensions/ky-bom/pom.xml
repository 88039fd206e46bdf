<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <!-- It has no parent, whose versions of Kotlin, Jackson and the rest it would force on those who import it. -->
  <groupId>dev.kyjvm</groupId>
  <artifactId>ky-bom</artifactId>
  <version>0.2.0</version>
  <packaging>pom</packaging>
  <name>ky for the JVM: BOM</name>
  <description>Keeps the modules of ky for the JVM at one version.</description>
  <licenses>
    <license>
      <name>MIT</name>
      <url>https://opensource.org/license/mit</url>
      <distribution>repo</distribution>
    </license>
  </licenses>
  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.kyjvm</groupId>
        <artifactId>ky-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.kyjvm</groupId>
        <artifactId>ky-java-interop</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.kyjvm</groupId>
        <artifactId>ky-kotlin-dsl</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.kyjvm</groupId>
        <artifactId>ky-netty</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.kyjvm</groupId>
        <artifactId>ky-compression</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.kyjvm</groupId>
        <artifactId>ky-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
  <build>
    <plugins>
      <!-- So that "mvn spotless:apply" at the root gets past this module. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
