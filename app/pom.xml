<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sparkrpca</groupId>
    <artifactId>spark-rpca-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>spark-rpca-app</artifactId>
  <description>The jar for spark-submit, the Spark that the launcher embeds, and tests that run them as processes.</description>

  <dependencies>
    <dependency>
      <groupId>sparkrpca</groupId>
      <artifactId>spark-rpca_2.13</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>ffmpeg</artifactId>
      <version>${ffmpeg.version}</version>
      <classifier>${ffmpeg.platform}</classifier>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacpp</artifactId>
      <version>${javacpp.version}</version>
      <classifier>${ffmpeg.platform}</classifier>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>${spark.embedded.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql-kafka-0-10_2.13</artifactId>
      <version>${spark.embedded.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
