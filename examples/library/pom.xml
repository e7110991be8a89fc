<?xml version="1.0" encoding="UTF-8"?>
<!-- Run `mvn -Dquick install` in shardsort's own folder first. Then `mvn verify` here builds and runs SortTrips. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>example</groupId>
  <artifactId>shardsort-example</artifactId>
  <version>1</version>

  <properties>
    <shardsort.version>0.3.0</shardsort.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <exec.mainClass>example.SortTrips</exec.mainClass>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.shardsort</groupId>
      <artifactId>shardsort-common</artifactId>
      <version>${shardsort.version}</version>
    </dependency>
    <!-- Only for Codec.kryo. -->
    <dependency>
      <groupId>com.esotericsoftware</groupId>
      <artifactId>kryo</artifactId>
      <version>5.7.1</version>
    </dependency>
    <!-- Only for SortJobs. -->
    <dependency>
      <groupId>dev.shardsort</groupId>
      <artifactId>shardsort-coordinator</artifactId>
      <version>${shardsort.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>java</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <cleanupDaemonThreads>false</cleanupDaemonThreads>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
