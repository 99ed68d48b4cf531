<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>4.2.0</version>
    <relativePath/>
  </parent>

  <groupId>io.gridstate</groupId>
  <artifactId>gridstate</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <name>Gridstate</name>
  <description>Dynamic state estimation for power systems, as a REST service</description>

  <properties>
    <java.version>17</java.version>
    <!-- Set for each execution instead, since one must go without it. -->
    <maven.compiler.release/>
    <start-class>io.gridstate.Gridstate</start-class>
    <hipparchus.version>4.1</hipparchus.version>
    <jmh.version>1.37</jmh.version>
    <vector.module>--add-modules=jdk.incubator.vector</vector.module>
    <vector.source>io/gridstate/linalg/VectorKernels.java</vector.source>
    <errorprone>-Xplugin:ErrorProne -XepDisableWarningsInGeneratedCode -XepExcludedPaths:.*/generated-test-sources/.*</errorprone>
    <lint.source>${errorprone} -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.gridstate</lint.source>
    <lint.tests>${errorprone} -Xep:NullAway:OFF</lint.tests>
    <lint.fatal>true</lint.fatal>
    <!-- The arguments of the bench and study profiles. -->
    <args/>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webmvc</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-actuator</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-security</artifactId>
    </dependency>
    <dependency>
      <groupId>com.hazelcast</groupId>
      <artifactId>hazelcast</artifactId>
      <version>5.7.0</version>
    </dependency>
    <dependency>
      <groupId>tools.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-cbor</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springdoc</groupId>
      <artifactId>springdoc-openapi-starter-webmvc-ui</artifactId>
      <version>3.2.0</version>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
      <version>${hipparchus.version}</version>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-stat</artifactId>
      <version>${hipparchus.version}</version>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.4.0</version>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>uplot</artifactId>
      <version>1.6.30</version>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>

    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-test</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.rest-assured</groupId>
      <artifactId>rest-assured</artifactId>
      <version>6.3.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit-junit6</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.microsoft.playwright</groupId>
      <artifactId>playwright</artifactId>
      <version>1.64.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openapitools.openapidiff</groupId>
      <artifactId>openapi-diff-core</artifactId>
      <version>2.1.7</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
      <version>${jmh.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
      <version>1.5.6</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>gridstate</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <failOnWarning>${lint.fatal}</failOnWarning>
          <annotationProcessorPaths>
            <path>
              <groupId>com.google.errorprone</groupId>
              <artifactId>error_prone_core</artifactId>
              <version>2.42.0</version>
            </path>
            <path>
              <groupId>com.uber.nullaway</groupId>
              <artifactId>nullaway</artifactId>
              <version>0.14.4</version>
            </path>
          </annotationProcessorPaths>
          <compilerArgs>
            <arg>-XDcompilePolicy=simple</arg>
            <arg>--should-stop=ifError=FLOW</arg>
          </compilerArgs>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <release>${java.version}</release>
              <excludes>
                <exclude>${vector.source}</exclude>
              </excludes>
              <compilerArgs combine.children="append">
                <arg>${lint.source}</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <!-- On Java 17 javac's warning about an incubator module cannot be silenced, and the release option hides
               classes that the module needs. So the one file that uses it is compiled apart, with neither. -->
          <execution>
            <id>vector-kernels</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <includes>
                <include>${vector.source}</include>
              </includes>
              <failOnWarning>false</failOnWarning>
              <source>${java.version}</source>
              <target>${java.version}</target>
              <compilerArgs combine.children="append">
                <arg>${lint.source}</arg>
                <arg>${vector.module}</arg>
                <arg>-Xlint:-options</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <release>${java.version}</release>
              <annotationProcessorPaths combine.children="append">
                <path>
                  <groupId>org.openjdk.jmh</groupId>
                  <artifactId>jmh-generator-annprocess</artifactId>
                  <version>${jmh.version}</version>
                </path>
              </annotationProcessorPaths>
              <compilerArgs combine.children="append">
                <arg>${lint.tests}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>${vector.module} -Xmx1g</argLine>
        </configuration>
        <executions>
          <!-- The numerical tests again, as plain java -jar runs them. After the test phase, so that
               test -Dtest=... runs once. -->
          <execution>
            <id>scalar-kernels</id>
            <phase>integration-test</phase>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>-Xmx1g</argLine>
              <includes>
                <include>io/gridstate/linalg/*Test.java</include>
                <include>io/gridstate/estimator/PaperEstimatorTest.java</include>
                <include>io/gridstate/estimator/AllocationTest.java</include>
                <include>io/gridstate/accuracy/ReferenceSuitesTest.java</include>
              </includes>
              <reportNameSuffix>scalar</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-maven-plugin</artifactId>
        <configuration>
          <!-- The launcher that reads loader.path, where users' device jars go. -->
          <layout>ZIP</layout>
          <jvmArguments>${vector.module}</jvmArguments>
          <optimizedLaunch>false</optimizedLaunch>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <!-- What users compile a device type against. It has its own folder, so that target/*.jar is the service. -->
          <execution>
            <id>device-api</id>
            <goals>
              <goal>jar</goal>
            </goals>
            <configuration>
              <classifier>device-api</classifier>
              <outputDirectory>${project.build.directory}/sdk</outputDirectory>
              <includes>
                <include>io/gridstate/device/**</include>
                <include>io/gridstate/filter/**</include>
                <include>io/gridstate/linalg/**</include>
              </includes>
              <archive combine.self="override"/>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <removeUnusedImports/>
            <palantirJavaFormat>
              <version>2.103.0</version>
            </palantirJavaFormat>
          </java>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
    <pluginManagement>
      <plugins>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>exec-maven-plugin</artifactId>
          <version>3.6.4</version>
          <configuration>
            <executable>${java.home}/bin/java</executable>
            <classpathScope>test</classpathScope>
            <commandlineArgs>${vector.module} -classpath %classpath ${main} ${args}</commandlineArgs>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- For the inner loop: no Error Prone, NullAway or Spotless. -->
    <profile>
      <id>quick</id>
      <properties>
        <lint.source>-Xlint:-options</lint.source>
        <lint.tests>-Xlint:-options</lint.tests>
        <lint.fatal>false</lint.fatal>
        <spotless.check.skip>true</spotless.check.skip>
      </properties>
    </profile>
    <!-- ./mvnw -Pbench -Dargs="JMH's own arguments" -->
    <profile>
      <id>bench</id>
      <properties>
        <main>org.openjdk.jmh.Main</main>
      </properties>
      <build>
        <defaultGoal>test-compile exec:exec</defaultGoal>
      </build>
    </profile>
    <!-- ./mvnw -q -Pload -Dargs="some of: batch memory fleet largest" -->
    <profile>
      <id>load</id>
      <properties>
        <main>io.gridstate.bench.Load</main>
        <skipTests>true</skipTests>
      </properties>
      <build>
        <defaultGoal>package exec:exec</defaultGoal>
      </build>
    </profile>
    <!-- ./mvnw -Pstudy -Dmain=a.class.on.the.test.Classpath -Dargs="its arguments" -->
    <profile>
      <id>study</id>
      <build>
        <defaultGoal>test-compile exec:exec</defaultGoal>
      </build>
    </profile>
  </profiles>
</project>
