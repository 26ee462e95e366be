package sparkrpca.frames.write;

import static org.apache.spark.sql.functions.col;

import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.InTasks;
import sparkrpca.tasks.JavaSerialized;
import sparkrpca.tasks.Scratch;

/**
 * Writes a video for each stream. Tasks encode the runs of frames that they have, and the runs are
 * joined without decoding. Only rows that turn out not to lie in runs are shuffled.
 *
 * @param replace whether a video that is there may be replaced
 */
record VideoParts(Storage storage, String folder, boolean replace) implements Serializable {
  private static final int QUANTISER = 18;

  /** One task's run of a stream. A part with no path says that its task's rows are in disorder. */
  private record Part(
      String stream, String path, long first, long last, double start, int width, int height)
      implements Serializable {}

  void write(Dataset<Row> rows) {
    String work = Storage.child(folder, ".parts-" + UUID.randomUUID());
    try {
      Map<String, List<Part>> parts = encode(rows, work + "/runs");
      if (!parts.values().stream().allMatch(VideoParts::fit)) {
        parts =
            encode(
                rows.repartition(col(Picture.STREAM))
                    .sortWithinPartitions(Picture.STREAM, Picture.FRAME),
                work + "/sorted");
      }
      parts.forEach(this::check);
      InTasks.map(
          () -> JavaSparkContext.fromSparkContext(rows.sparkSession().sparkContext()),
          parts.values().stream().map(ArrayList::new).toList(),
          this::join);
    } finally {
      storage.delete(work);
    }
  }

  private Map<String, List<Part>> encode(Dataset<Row> rows, String work) {
    return rows
        .javaRDD()
        .mapPartitionsWithIndex((task, own) -> encodeRuns(own, work + "/" + task), true)
        .collect()
        .stream()
        .map(JavaSerialized::open)
        .sorted(Comparator.comparingLong(Part::first))
        .collect(Collectors.groupingBy(Part::stream));
  }

  private Iterator<JavaSerialized<Part>> encodeRuns(Iterator<Row> rows, String prefix) {
    List<JavaSerialized<Part>> parts = new ArrayList<>();
    Set<String> begun = new HashSet<>();
    Picture next = after(rows);
    while (next != null) {
      Picture first = next;
      int width = first.image().width();
      int height = first.image().height();
      if (!begun.add(first.stream())) {
        parts.add(new JavaSerialized<>(new Part(first.stream(), "", first.frame(), 0, 0, 0, 0)));
        break;
      }
      String path = prefix + "-" + parts.size() + ".mp4";
      long last = -1;
      try (Scratch scratch = Scratch.create()) {
        Path file = scratch.folder().resolve("part.mp4");
        try (VideoWriter video = new VideoWriter(file, width, height, QUANTISER)) {
          while (next != null && next.stream().equals(first.stream()) && next.frame() > last) {
            Image image = next.image();
            video.write(
                image.channels() == 4 ? image.in(Image.Layout.PLANES) : image,
                next.seconds() - first.seconds());
            last = next.frame();
            next = after(rows);
          }
          video.finish();
        }
        storage.write(path, out -> Files.copy(file, out));
      }
      parts.add(
          new JavaSerialized<>(
              new Part(first.stream(), path, first.frame(), last, first.seconds(), width, height)));
    }
    return parts.iterator();
  }

  private static @Nullable Picture after(Iterator<Row> rows) {
    return rows.hasNext() ? Picture.of(rows.next()) : null;
  }

  /** Whether a stream's parts follow each other, and are of one size. */
  private static boolean fit(List<Part> parts) {
    return parts.stream().noneMatch(part -> part.path.isEmpty())
        && IntStream.range(1, parts.size())
            .allMatch(
                i -> {
                  Part before = parts.get(i - 1);
                  Part part = parts.get(i);
                  return part.first > before.last
                      && part.start > before.start
                      && part.width == before.width
                      && part.height == before.height;
                });
  }

  private void check(String stream, List<Part> parts) {
    if (!fit(parts)) {
      throw new InputException(
          "frame %s of %s comes more than once; a video takes one row for each frame"
              .formatted(parts.get(1).first, stream));
    } else if (!replace && storage.stat(video(stream)).isPresent()) {
      throw new InputException(
          video(stream) + " exists, and a video cannot be added to; use the mode overwrite");
    }
  }

  private String join(List<Part> parts) {
    SortedMap<Double, String> byStart = new TreeMap<>();
    for (Part part : parts) {
      if (storage.stat(part.path).isEmpty()) {
        throw new InputException(
            folder + " lacks files that tasks wrote there; give a folder that all machines share");
      }
      byStart.put(part.start, part.path);
    }
    String video = video(parts.get(0).stream);
    try (Scratch scratch = Scratch.create()) {
      Path joined = scratch.folder().resolve("joined.mp4");
      VideoWriter.join(storage, byStart, joined);
      storage.write(video, out -> Files.copy(joined, out));
    }
    return video;
  }

  private String video(String stream) {
    return Storage.child(folder, stream + ".mp4");
  }
}
