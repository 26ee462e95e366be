package sparkrpca.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sparkrpca.storage.Storage;

/**
 * SeaweedFS with one bucket, on loopback only. A test reaches the objects through the server's
 * other door, its filer, so that only the job's requests are counted.
 */
final class S3Server implements AutoCloseable {
  /** The path of the {@code weed} program. It also makes Maven fetch Hadoop's connector. */
  static final String PROGRAM = "RPCA_WEED";

  static final String BUCKET = "s3a://footage";

  private static final String OBJECTS = "/buckets/footage/";
  private static final String HOST = "127.0.0.1";
  private static final String KEY = "test-key";
  private static final String SECRET = "test-secret";
  private static final Pattern CONNECTOR =
      Pattern.compile("/software/amazon/|/hadoop-aws/|/httpcomponents/|/reactive-streams/");
  private static final Pattern COUNT =
      Pattern.compile("(?m)^SeaweedFS_s3_request_total\\{.*type=\"(\\w+)\".*} (\\S+)$");

  private final Map<String, Integer> ports = new LinkedHashMap<>();
  private final Processes.Running server;

  S3Server(Path folder) throws Exception {
    List<ServerSocket> free = new ArrayList<>();
    for (String part : List.of("master.port", "volume.port", "filer.port", "s3.port")) {
      reserve(part, free);
      reserve(part + ".grpc", free);
    }
    reserve("metricsPort", free);
    for (ServerSocket socket : free) {
      socket.close();
    }
    Files.writeString(
        Files.createDirectories(folder).resolve("s3.json"),
        """
        {"identities": [{"name": "test", "actions": ["Admin", "Read", "Write", "List"],
          "credentials": [{"accessKey": "%s", "secretKey": "%s"}]}]}
        """
            .formatted(KEY, SECRET));
    List<Object> command =
        new ArrayList<>(List.of(System.getenv(PROGRAM), "server", "-s3", "-dir=."));
    List.of("ip", "ip.bind", "s3.ip.bind", "metricsIp")
        .forEach(address -> command.add("-" + address + "=" + HOST));
    ports.forEach((name, port) -> command.add("-" + name + "=" + port));
    command.addAll(
        List.of(
            "-master.telemetry=false",
            "-master.peers=none",
            "-master.volumeSizeLimitMB=256",
            "-volume.max=32",
            "-volume.minFreeSpace=0",
            "-filer.localSocket=filer.sock",
            "-s3.localSocket=s3.sock",
            "-s3.port.iceberg=0",
            "-s3.config=s3.json"));
    server = Processes.start(folder, Map.of(), command);
    try {
      awaitStart();
    } catch (Exception | AssertionError e) {
      close();
      throw e;
    }
  }

  /** The flags of spark-submit that reach this server, and ask no other for anything. */
  List<Object> sparkFlags() {
    String jars =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> CONNECTOR.matcher(jar).find())
            .collect(Collectors.joining(","));
    List<Object> flags = new ArrayList<>(List.of("--jars", jars));
    Map.of(
            "endpoint", "http://" + HOST + ":" + ports.get("s3.port"),
            "endpoint.region", "us-east-1",
            "path.style.access", "true",
            "connection.ssl.enabled", "false",
            "aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "access.key", KEY,
            "secret.key", SECRET)
        .forEach(
            (name, value) ->
                flags.addAll(List.of("--conf", "spark.hadoop.fs.s3a." + name + "=" + value)));
    return flags;
  }

  void put(String key, byte[] bytes) throws IOException {
    if (send("filer.port", OBJECTS + key, bytes).isEmpty()) {
      throw new IOException("the filer is not ready");
    }
  }

  Optional<byte[]> get(String key) throws IOException {
    return send("filer.port", OBJECTS + key, new byte[0]);
  }

  /** The names in a folder; none if it is missing. */
  List<String> list(String folder) throws IOException {
    byte[] listing = get(folder + "/?limit=100000").orElse("{}".getBytes(UTF_8));
    return new ObjectMapper()
        .readTree(listing).findValuesAsText("FullPath").stream().map(Storage::name).toList();
  }

  /** The S3 requests so far, by kind. */
  Map<String, Long> requests() throws IOException {
    String metrics = new String(send("metricsPort", "/metrics", new byte[0]).orElseThrow(), UTF_8);
    Map<String, Long> counts = new TreeMap<>();
    COUNT
        .matcher(metrics)
        .results()
        .forEach(
            it -> counts.merge(it.group(1), (long) Double.parseDouble(it.group(2)), Long::sum));
    return counts;
  }

  @Override
  public void close() {
    server.close();
  }

  private void awaitStart() throws Exception {
    for (int tries = 0; ; tries++) {
      try {
        put("ready", new byte[] {1});
        new Socket(InetAddress.getLoopbackAddress(), ports.get("s3.port")).close();
        return;
      } catch (IOException e) {
        assertThat(server.process().isAlive() && tries < 600).as(e + "\n" + server.err()).isTrue();
        Thread.sleep(100);
      }
    }
  }

  private void reserve(String name, List<ServerSocket> free) throws IOException {
    free.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    ports.put(name, free.get(free.size() - 1).getLocalPort());
  }

  /** Puts a body, or without one, gets. Empty if there is no such thing. */
  private Optional<byte[]> send(String port, String path, byte[] body) throws IOException {
    URI address = URI.create("http://" + HOST + ":" + ports.get(port) + path);
    HttpURLConnection request = (HttpURLConnection) address.toURL().openConnection(Proxy.NO_PROXY);
    try {
      // On a connection that has been open for long, the filer's listings fail.
      request.setRequestProperty("Connection", "close");
      request.setRequestProperty("Accept", "application/json");
      if (body.length > 0) {
        request.setRequestMethod("PUT");
        request.setDoOutput(true);
        request.getOutputStream().write(body);
      }
      return request.getResponseCode() == HttpURLConnection.HTTP_NOT_FOUND
          ? Optional.empty()
          : Optional.of(request.getInputStream().readAllBytes());
    } finally {
      request.disconnect();
    }
  }
}
