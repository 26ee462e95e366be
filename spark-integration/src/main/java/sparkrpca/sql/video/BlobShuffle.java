package sparkrpca.sql.video;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import scala.Tuple2;
import sparkrpca.archive.Feed;
import sparkrpca.archive.Observations;
import sparkrpca.archive.Stamps;
import sparkrpca.archive.Stretch;
import sparkrpca.archive.StretchRun;
import sparkrpca.events.Observation;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.state.StateFormat;
import sparkrpca.tasks.JavaSerialized;
import sparkrpca.vision.Separation;

/**
 * Separates recordings, and brings each one's blobs together in order: a {@link Head}, the packed
 * {@link Observations} as bytes, and a {@link Tail}.
 */
final class BlobShuffle {
  private static final Logger LOG = LoggerFactory.getLogger(BlobShuffle.class);

  private static final int TASKS_PER_CORE = 8;

  /** A key is a recording's position, and then a place within it in so many bits. */
  private static final int PLACE_BITS = 40;

  private static final long LAST_PLACE = (1L << PLACE_BITS) - 1;

  record Head(Timeline timeline, List<RecordedStream> streams) implements Serializable {}

  record Tail() implements Serializable {}

  private static final class ByRecording extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int partitions;

    ByRecording(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object key) {
      return (int) (((Long) key >> PLACE_BITS) % partitions);
    }
  }

  private BlobShuffle() {}

  static JavaPairRDD<Long, JavaSerialized<Serializable>> of(
      JavaSparkContext spark, List<Recording> recordings, StretchRun run) {
    // Longest first, so that no core is left alone with a long one at the end.
    List<JavaSerialized<Stretch>> stretches =
        recordings.stream()
            .flatMap(one -> Stretch.plan(one, run.settings(), run.causal()).stream())
            .sorted(
                Comparator.comparingLong(s -> -s.length() * s.clip().width() * s.clip().height()))
            .map(JavaSerialized::new)
            .toList();
    List<Tuple2<Long, JavaSerialized<Serializable>>> ends = new ArrayList<>();
    for (Recording recording : recordings) {
      ends.add(piece(recording, 0, new Head(recording.timeline(), recording.streams())));
      ends.add(piece(recording, LAST_PLACE, new Tail()));
    }
    int tasks =
        Math.max(1, Math.min(recordings.size(), TASKS_PER_CORE * spark.defaultParallelism()));
    return spark
        .parallelize(stretches, Math.max(1, stretches.size()))
        .flatMapToPair(stretch -> blobs(run, stretch.open()))
        .union(spark.parallelizePairs(ends, tasks))
        .repartitionAndSortWithinPartitions(new ByRecording(tasks));
  }

  private static Iterator<Tuple2<Long, JavaSerialized<Serializable>>> blobs(
      StretchRun run, Stretch stretch) {
    List<Tuple2<Long, JavaSerialized<Serializable>>> pieces = new ArrayList<>();
    List<Observation> frames = new ArrayList<>();
    Runnable flush =
        () -> {
          if (!frames.isEmpty()) {
            byte[] packed = StateFormat.encode(Observations.pack(frames));
            pieces.add(piece(stretch.clip(), 1 + frames.get(0).stamp().frame(), packed));
            frames.clear();
          }
        };
    run.run(
        stretch,
        null,
        new StretchRun.Sink() {
          @Override
          public void read(DecodedFrame frame) {
            if (frame.image() == null) {
              LOG.warn("Skipped: {}", frame.problem());
            }
          }

          @Override
          public void add(Feed.Label label, Separation found) {
            if (label.readable()) {
              Timeline timeline = stretch.clip().timeline();
              frames.add(
                  Observations.trimmed(
                      Observation.of(Stamps.of(timeline, label.number(), label.time()), found)));
            }
            if (frames.size() == Observations.PART_FRAMES) {
              flush.run();
            }
          }
        });
    flush.run();
    return pieces.iterator();
  }

  private static Tuple2<Long, JavaSerialized<Serializable>> piece(
      Recording recording, long place, Serializable value) {
    return new Tuple2<>(
        (long) recording.position() << PLACE_BITS | place, new JavaSerialized<>(value));
  }
}
