package sparkrpca.jobs.separate.stretches;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.Stretch;
import sparkrpca.batch.BatchSettings;
import sparkrpca.codec.Image;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.linalg.Subspace;
import sparkrpca.ml.distributed.DistributedFit;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.JavaSerialized;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

/**
 * Fits a recording as one distributed matrix, with a sample for each frame of its first frame's
 * kind.
 */
final class RecordingFit {
  /** A background has a few ways to vary; further components would be things that stood still. */
  private static final int BACKGROUND_RANK = 5;

  private RecordingFit() {}

  /** Null if no frame can be read. */
  static @Nullable Subspace run(
      JavaSparkContext spark,
      Storage storage,
      Stretch whole,
      SeparatorSettings separator,
      BatchSettings solver) {
    List<Object> kind;
    try (FrameReader reader = whole.clip().reader(storage, Image.Layout.PLANES)) {
      kind = frames(reader, whole).findFirst().map(RecordingFit::kindOf).orElse(List.of());
    }
    if (kind.isEmpty()) {
      return null;
    }
    List<JavaSerialized<Stretch>> parts =
        whole.split(separator).stream().map(JavaSerialized::new).toList();
    JavaRDD<double[]> samples =
        spark
            .parallelize(parts, parts.size())
            .flatMap(part -> samples(part.open(), storage, separator, kind));
    BatchSettings bounded = solver.maxRank() == 0 ? solver.withMaxRank(BACKGROUND_RANK) : solver;
    return DistributedFit.of(samples, bounded, false).subspace();
  }

  private static Iterator<double[]> samples(
      Stretch part, Storage storage, SeparatorSettings settings, List<Object> kind) {
    FrameReader reader = part.clip().reader(storage, Image.Layout.PLANES);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> reader.close());
    return frames(reader, part)
        .filter(frame -> kindOf(frame).equals(kind))
        .map(frame -> widen(Separator.sample(frame, settings)))
        .iterator();
  }

  private static Stream<Frame> frames(FrameReader reader, Stretch stretch) {
    return LongStream.range(stretch.from(), stretch.to())
        .mapToObj(reader::read)
        .takeWhile(Objects::nonNull)
        .map(DecodedFrame::image)
        .filter(Objects::nonNull)
        .map(Image::toFrame);
  }

  private static List<Object> kindOf(Frame frame) {
    return List.of(frame.width(), frame.height(), frame.colour());
  }

  private static double[] widen(float[] sample) {
    double[] values = new double[sample.length];
    Arrays.setAll(values, i -> sample[i]);
    return values;
  }
}
