package sparkrpca.jobs.stream.camera;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.zip.CRC32C;
import sparkrpca.Internal;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;

/** Names cameras' folders. A key comes from outside, so it may not choose a path or take ours. */
@Internal
public final class CameraNames {
  private static final int MOST_NAME_BYTES = 255;

  /** Leaves room for a suffix in the bytes that file systems allow, at 4 bytes a character. */
  private static final int LONGEST_NAME = 60;

  private static final String UNSAFE = "^\\.|[/\\\\\\p{Cntrl}]";

  private CameraNames() {}

  public static CameraFiles files(OutputFolder out, String camera) {
    String safe = camera.replaceAll(UNSAFE, "_");
    // Addresses make good keys, but HDFS and Windows take no colon in a name.
    safe = out.root().startsWith("/") ? safe : safe.replace(':', '_');
    if (safe.equals(camera)
        && !safe.isEmpty()
        && safe.getBytes(UTF_8).length <= MOST_NAME_BYTES
        && !CameraFiles.RESERVED.contains(safe.toLowerCase(Locale.ROOT))) {
      return new CameraFiles(out, camera);
    }
    CRC32C hash = new CRC32C();
    hash.update(camera.getBytes(UTF_8));
    int[] start = safe.codePoints().limit(LONGEST_NAME).toArray();
    return new CameraFiles(
        out, "%s_%08x".formatted(new String(start, 0, start.length), hash.getValue()));
  }
}
