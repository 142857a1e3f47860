<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isupgw</groupId>
    <artifactId>isupgw-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>isupgw-mapping</artifactId>
  <description>Pure functions between ISUP and SIP</description>

  <properties>
    <jmh.version>1.37</jmh.version>
    <!-- JMH's command line, for -Pjmh. -->
    <jmh></jmh>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-isup</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-sdp</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Every build compiles the *Benchmark classes; only this one generates their harness and runs
         it. It has a folder of its own, as surefire would take the generated classes for tests. -->
    <profile>
      <id>jmh</id>
      <properties>
        <build.folder>target/jmh</build.folder>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jmh</groupId>
                  <artifactId>jmh-generator-annprocess</artifactId>
                  <version>${jmh.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <executions>
              <execution>
                <phase>test-compile</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <classpathScope>test</classpathScope>
                  <commandlineArgs>-classpath %classpath org.openjdk.jmh.Main -foe true ${jmh}</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
