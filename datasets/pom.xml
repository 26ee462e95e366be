<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>sparkrpca</groupId>
    <artifactId>spark-rpca-parent</artifactId>
    <version>${revision}</version>
  </parent>
  <artifactId>rpca-datasets</artifactId>
  <description>Simulations with planted truth, a rendered scene with exact masks, and mask scoring.</description>
</project>
