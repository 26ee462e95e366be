package sparkrpca.bench.events;

import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.bench.Footage;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.datasets.LabelledSequence;

/**
 * A camera's video files, and the frames in which someone is there.
 *
 * @param known the frames of which the labels tell
 */
record VisitFootage(String name, List<Path> files, int frames, BitSet known, BitSet occupied) {
  static final int RATE = 25;

  static final int QUANTISER = 26;
  private static final int FOREGROUND = 255;
  private static final int SHADOW = 50;

  /** A labelled sequence as one video. */
  static VisitFootage of(LabelledSequence sequence, Path folder) throws IOException {
    Footage footage = Footage.decode(sequence);
    Path file = folder.resolve(sequence.name() + ".mp4");
    try (VideoWriter video = new VideoWriter(file, footage.width(), footage.height(), QUANTISER)) {
      for (int t = 0; t < footage.frames().size(); t++) {
        video.write(Image.planesOf(footage.frames().get(t)), (double) t / RATE);
      }
      video.finish();
    }
    BitSet known = new BitSet();
    BitSet occupied = new BitSet();
    footage
        .labels()
        .forEach(
            (t, labels) -> {
              occupied.set(t, isOccupied(labels));
              known.set(t, occupied.get(t) || holds(labels, 0) || holds(labels, SHADOW));
            });
    return new VisitFootage(
        sequence.name(), List.of(file), footage.frames().size(), known, occupied);
  }

  static boolean isOccupied(byte[] labels) {
    return holds(labels, FOREGROUND);
  }

  private static boolean holds(byte[] labels, int value) {
    return IntStream.range(0, labels.length).anyMatch(at -> (labels[at] & 0xff) == value);
  }
}
