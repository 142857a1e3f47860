<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isupgw</groupId>
    <artifactId>isupgw-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>isupgw-lab</artifactId>
  <description>A test exchange, a test phone and test media gateways</description>

  <dependencies>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-isup</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-sigtran</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-inap</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-sdp</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-media</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.isupgw</groupId>
      <artifactId>isupgw-isup</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Other modules' interop tests use the launcher of osmo-mgw. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <!-- Even with -Dmaven.test.skip, Maven resolves the modules' test dependencies. -->
              <skip>false</skip>
              <includes>
                <include>**/OsmoMgw.class</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
