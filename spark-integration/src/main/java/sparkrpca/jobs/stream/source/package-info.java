/** Where live frames come from: a watched folder or Kafka. Read {@code StreamSource} first. */
package sparkrpca.jobs.stream.source;
