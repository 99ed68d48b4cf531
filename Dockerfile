FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY mvnw pom.xml ./
COPY .mvn .mvn
COPY src/main src/main
RUN ./mvnw --batch-mode --no-transfer-progress -Dmaven.test.skip=true package

FROM eclipse-temurin:17-jre
WORKDIR /app
COPY --from=build /build/target/gridstate.jar gridstate.jar
USER 10001:10001
# A container's loopback is its own, so the service listens on all of its addresses, and needs a key to start.
# Jars mounted in /app/devices add device types.
ENV SERVER_ADDRESS=0.0.0.0 LOADER_PATH=/app/devices
EXPOSE 8080
ENTRYPOINT ["java", "--add-modules=jdk.incubator.vector", "-XX:MaxRAMPercentage=75", "-jar", "gridstate.jar"]
