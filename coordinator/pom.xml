<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.shardsort</groupId>
    <artifactId>shardsort-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>shardsort-coordinator</artifactId>
  <description>The coordinator actor, job state and the start-up of actor systems.</description>

  <properties>
    <!-- These tests send much data over TLS. The file says what it changes. -->
    <test.compiler.flags>-XX:+UnlockDiagnosticVMOptions -XX:-DisplayVMOutput "-XX:CompilerDirectivesFile=${maven.multiModuleProjectDirectory}/.config/test-compiler.json"</test.compiler.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.shardsort</groupId>
      <artifactId>shardsort-common</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.shardsort</groupId>
      <artifactId>shardsort-worker</artifactId>
    </dependency>
    <!-- Only a standing coordinator needs these. -->
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-core</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-exposition-textformats</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.shardsort</groupId>
      <artifactId>shardsort-common</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.typesafe.akka</groupId>
      <artifactId>akka-actor-testkit-typed_2.13</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.duckdb</groupId>
      <artifactId>duckdb_jdbc</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>s3</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
