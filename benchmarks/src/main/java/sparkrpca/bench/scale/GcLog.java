package sparkrpca.bench.scale;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** A JVM's log of its garbage collections. */
record GcLog(Path file) {
  private static final Pattern AFTER_FULL_GC = Pattern.compile("Pause Full.*->(\\d+)M");

  /** The JVM flag that writes it. */
  String flag() {
    return "-Xlog:gc:file=" + file;
  }

  /** The megabytes of heap left after each full collection so far. */
  long[] liveHeaps() throws IOException {
    return AFTER_FULL_GC
        .matcher(Files.readString(file))
        .results()
        .mapToLong(line -> Long.parseLong(line.group(1)))
        .toArray();
  }
}
