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

  <artifactId>shardsort-deploy</artifactId>
  <description>The installation, laid out in target/shardsort and packed as an archive.</description>

  <properties>
    <install.directory>${project.build.directory}/shardsort</install.directory>
    <install.scripts>bin/shardsort,lib/make-class-archive</install.scripts>
    <runtime.archive/>
    <maven.install.skip>true</maven.install.skip>
    <maven.build.timestamp.format>yyyy-MM-dd'T'HH:mm:ss.SSSZ</maven.build.timestamp.format>
    <excluded.tags>slow</excluded.tags>
    <shardsort.browser>false</shardsort.browser>
    <shardsort.namespaces>false</shardsort.namespaces>
    <build.started>${maven.build.timestamp}</build.started>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.shardsort</groupId>
      <artifactId>shardsort-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.shardsort</groupId>
      <artifactId>shardsort-common</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
      <version>2.4</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>lay-out-launcher</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target xmlns:unless="ant:unless">
                <delete file="${project.build.directory}/launcher.stamp"/>
                <delete dir="${install.directory}"/>
                <copy todir="${install.directory}">
                  <fileset dir="${project.basedir}/src/main" includes="bin/*,lib/*"/>
                </copy>
                <chmod dir="${install.directory}" includes="${install.scripts}" perm="755"/>
                <copy todir="${install.directory}/lib" flatten="true">
                  <restrict>
                    <path refid="maven.runtime.classpath"/>
                    <name name="*.jar"/>
                  </restrict>
                </copy>
                <move todir="${install.directory}/lib/s3">
                  <fileset dir="${install.directory}/lib" includes="*-${aws.version}.jar,httpc*.jar,eventstream-*.jar"/>
                </move>
                <!-- The JVM checks a signed jar whenever it opens one, which takes longer than a
                     small sort. Bouncy Castle needs its signature only as a JCE provider. -->
                <zip destfile="${project.build.directory}/bouncycastle.zip" compress="false">
                  <zipgroupfileset dir="${install.directory}/lib" includes="bc*.jar"/>
                </zip>
                <zip destfile="${install.directory}/lib/unsigned-bouncycastle.jar" level="1">
                  <zipfileset src="${project.build.directory}/bouncycastle.zip" includes="org/**"/>
                </zip>
                <delete>
                  <fileset dir="${install.directory}/lib" includes="bc*.jar"/>
                </delete>
                <!-- Unpacked here, native code loads quickly, and where the temporary folder is noexec. -->
                <unzip dest="${install.directory}/lib/native">
                  <fileset dir="${install.directory}/lib" includes="jna-*.jar,zstd-jni-*.jar,jlibdeflate-*.jar,snappy-java-*.jar"/>
                  <patternset includes="**/*.so"/>
                  <firstmatchmapper>
                    <regexpmapper from="[Ll]inux.(x86.64|amd64)/(lib[a-z-]*[a-z])[-0-9.]*\.so$" to="linux-amd64/\2.so"/>
                    <regexpmapper from="[Ll]inux.aarch64/(lib[a-z-]*[a-z])[-0-9.]*\.so$" to="linux-aarch64/\1.so"/>
                  </firstmatchmapper>
                </unzip>
                <delete includeemptydirs="true">
                  <fileset dir="${install.directory}/lib/native" excludes="linux-amd64/**,linux-aarch64/**"/>
                </delete>
                <echo file="${install.directory}/lib/build-id" message="${build.started}${line.separator}"/>
                <fixcrlf file="${install.directory}/bin/shardsort.cmd" eol="crlf"/>

                <mkdir dir="${install.directory}/share/man/man1"/>
                <mkdir dir="${install.directory}/share/bash-completion/completions"/>
                <java classname="dev.shardsort.cli.packaging.ManPageGenerator" classpathref="maven.runtime.classpath"
                    jvm="${java.home}/bin/java" fork="true" failonerror="true">
                  <arg file="${install.directory}/share/man/man1/shardsort.1"/>
                  <arg file="${install.directory}/share/bash-completion/completions/shardsort"/>
                </java>
                <java classname="dev.shardsort.deploy.ThirdPartyFile" classpath="${project.build.outputDirectory}"
                    jvm="${java.home}/bin/java" fork="true" failonerror="true">
                  <jvmarg value="-XX:TieredStopAtLevel=1"/>
                  <arg file="${settings.localRepository}"/>
                  <arg pathref="maven.runtime.classpath"/>
                  <arg file="${project.basedir}/notices"/>
                  <arg file="${install.directory}/THIRD-PARTY"/>
                </java>
                <copy todir="${install.directory}/share/doc/shardsort">
                  <fileset dir="${project.basedir}/.." includes="README.md,docs/**,examples/**" excludes="**/target/**"/>
                </copy>
                <copy todir="${install.directory}/share/systemd">
                  <fileset dir="${project.basedir}/systemd"/>
                </copy>
                <tar destfile="${project.build.directory}/shardsort-${project.version}.tar.gz"
                    compression="gzip" longfile="posix">
                  <tarfileset dir="${install.directory}" prefix="shardsort-${project.version}"
                      excludes="${install.scripts}"/>
                  <tarfileset dir="${install.directory}" prefix="shardsort-${project.version}"
                      includes="${install.scripts}" filemode="755"/>
                </tar>

                <!-- Each of these makes a class archive, which keeps one core busy for half a minute. -->
                <parallel>
                  <!-- A class archive fits only one JVM and one path, so this one is not packed. -->
                  <exec executable="${install.directory}/bin/shardsort" osfamily="unix">
                    <env key="JAVA_HOME" value="${java.home}"/>
                    <arg value="--make-class-archive"/>
                  </exec>
                  <exec executable="${project.basedir}/pack-with-runtime" failonerror="true"
                      unless:blank="${runtime.archive}">
                    <arg file="${java.home}"/>
                    <arg file="${project.build.directory}/shardsort-${project.version}.tar.gz"/>
                    <arg file="${runtime.archive}"/>
                  </exec>
                </parallel>
                <!-- Dated at the build's start, so ./shardsort notices edits made during it. -->
                <touch file="${project.build.directory}/launcher.stamp"
                    datetime="${build.started}" pattern="${maven.build.timestamp.format}"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <!-- These tests spend much of their time waiting for timeouts and for each other's processes. -->
              <forkCount>3</forkCount>
              <!-- The longest go first: UnpackedArchiveIT, StandingClusterIT and S3IT. -->
              <runOrder>reversealphabetical</runOrder>
              <excludedGroups>${excluded.tags}</excludedGroups>
              <argLine>${test.jvm.flags}</argLine>
              <environmentVariables>
                <AWS_EC2_METADATA_DISABLED>true</AWS_EC2_METADATA_DISABLED>
                <LOCPATH>${maven.multiModuleProjectDirectory}/target/locales</LOCPATH>
              </environmentVariables>
              <systemPropertyVariables>
                <shardsort.launcher>${install.directory}/bin/shardsort</shardsort.launcher>
                <shardsort.archive>${project.build.directory}/shardsort-${project.version}.tar.gz</shardsort.archive>
                <shardsort.runtimeArchive>${runtime.archive}</shardsort.runtimeArchive>
                <shardsort.browser>${shardsort.browser}</shardsort.browser>
                <shardsort.namespaces>${shardsort.namespaces}</shardsort.namespaces>
                <shardsort.root>${maven.multiModuleProjectDirectory}</shardsort.root>
              </systemPropertyVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Also runs the tests that install the archive, or harm real processes and hosts. -->
    <profile>
      <id>slow</id>
      <properties>
        <excluded.tags>none</excluded.tags>
      </properties>
    </profile>
    <!-- Also packs and tests the archive that has its own Java. It needs Linux, and a JDK with jmods. -->
    <profile>
      <id>runtime</id>
      <properties>
        <runtime.archive>${project.build.directory}/shardsort-${project.version}-linux-${os.arch}.tar.gz</runtime.archive>
      </properties>
    </profile>
    <!-- Also runs the test that makes network namespaces, which needs root and iproute2. -->
    <profile>
      <id>namespaces</id>
      <properties>
        <shardsort.namespaces>true</shardsort.namespaces>
      </properties>
    </profile>
    <!-- Also tests the pages, with chromium and chromedriver from the path. -->
    <profile>
      <id>browser</id>
      <properties>
        <shardsort.browser>true</shardsort.browser>
      </properties>
    </profile>
  </profiles>
</project>
