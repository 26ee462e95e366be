package sparkrpca.bench.events;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import sparkrpca.bench.Bench;
import sparkrpca.bench.Footage;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.datasets.LabelImage;
import sparkrpca.datasets.LabelledSequence;

/**
 * Writes what a recorder would of a room that is empty until someone comes in. The room's frames
 * play to and fro, with grain and a clock, into files named by their start.
 */
final class Recorder {
  /** The sequence that begins with a long view of an empty room. */
  private static final String ROOM = "office";

  private static final int FILE_FRAMES = 30 * VisitFootage.RATE;
  private static final int FILES = 3;

  /** The picture is drawn at this size, and scaled as it is encoded. */
  private static final int DRAWN_WIDTH = 640;

  private static final int DRAWN_HEIGHT = 360;
  private static final int GRAIN_LEVELS = 4;

  /** A visit plays this many frames from the first in which someone is seen, and then rewinds. */
  private static final int VISIT_FRAMES = 150;

  private static final int QUIET_FRAMES = 280;

  /** The second visit passes midnight and the end of a file. */
  private static final LocalDateTime START = LocalDateTime.parse("2025-03-14T23:59:00");

  private final LabelledSequence room;
  private final int entry;

  private Recorder(LabelledSequence room) {
    this.room = room;
    int first = 0;
    while (room.labels(first).map(LabelImage::labels).filter(VisitFootage::isOccupied).isEmpty()) {
      first++;
    }
    entry = first;
  }

  /** Empty, with a note, if the real data lacks the room. */
  static Optional<Recorder> of(Bench bench) throws IOException {
    Optional<LabelledSequence> room =
        Footage.sequences(bench).stream().filter(one -> one.name().equals(ROOM)).findAny();
    if (room.isEmpty()) {
      System.err.println(
          "The recorder's footage is left out: it is made from the sequence " + ROOM);
    }
    return room.map(Recorder::new);
  }

  /** Quiet, a whole visit, quiet, and so on. */
  VisitFootage wholeVisits(int height, Path parent) throws IOException {
    List<Integer> order = new ArrayList<>();
    int quiet = entry - QUIET_FRAMES;
    int turn = entry + VISIT_FRAMES;
    while (order.size() < FILES * FILE_FRAMES) {
      IntStream.range(quiet, turn).forEach(order::add);
      IntStream.range(quiet, turn).forEach(t -> order.add(quiet + turn - t));
      addQuiet(order, QUIET_FRAMES);
    }
    return write(
        "recorder-" + height + "p", order.subList(0, FILES * FILE_FRAMES), height, 1, parent);
  }

  /**
   * Whole visits, sped up to these lengths in frames, some ten seconds apart. The room is shown so
   * many times smaller, in the middle of a still picture.
   */
  VisitFootage briefVisits(List<Integer> lengths, int smaller, Path parent) throws IOException {
    SplittableRandom random = new SplittableRandom(smaller);
    List<Integer> order = new ArrayList<>();
    for (int length : lengths) {
      addQuiet(order, random.nextInt(QUIET_FRAMES - 50, QUIET_FRAMES + 50));
      IntStream.range(0, length)
          .forEach(t -> order.add(entry + 2 * VISIT_FRAMES * Math.min(t + 1, length - t) / length));
    }
    addQuiet(order, QUIET_FRAMES);
    return write("brief-" + smaller, order, DRAWN_HEIGHT, smaller, parent);
  }

  /** A lap of the empty room, well before the door opens. */
  private void addQuiet(List<Integer> order, int frames) {
    IntStream.range(0, frames)
        .forEach(t -> order.add(entry - QUIET_FRAMES - Math.min(t, frames - t)));
  }

  private VisitFootage write(String name, List<Integer> order, int height, int smaller, Path parent)
      throws IOException {
    Path folder = Files.createDirectories(parent.resolve(name));
    List<Path> files = new ArrayList<>();
    SplittableRandom grain = new SplittableRandom(1);
    Map<Integer, BufferedImage> scaled = new HashMap<>();
    for (int source : order) {
      if (!scaled.containsKey(source)) {
        scaled.put(source, scale(source, smaller));
      }
    }
    for (int first = 0; first < order.size(); first += FILE_FRAMES) {
      Path file = folder.resolve(clock(first, "yyyyMMdd_HHmmss") + ".mp4");
      try (VideoWriter video =
          new VideoWriter(file, height * 16 / 9, height, VisitFootage.QUANTISER)) {
        for (int t = first; t < Math.min(order.size(), first + FILE_FRAMES); t++) {
          BufferedImage source = Objects.requireNonNull(scaled.get(order.get(t)));
          video.write(draw(source, t, grain), (double) (t - first) / VisitFootage.RATE);
        }
        video.finish();
      }
      files.add(file);
    }
    BitSet known = new BitSet();
    known.set(0, order.size());
    BitSet occupied = new BitSet();
    IntStream.range(0, order.size()).filter(t -> order.get(t) >= entry).forEach(occupied::set);
    return new VisitFootage(name, files, order.size(), known, occupied);
  }

  private BufferedImage scale(int source, int smaller) throws IOException {
    BufferedImage drawn = blank();
    Graphics2D g = drawn.createGraphics();
    g.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    if (smaller > 1) {
      g.drawImage(
          ImageIO.read(room.inputs().get(0).toFile()), 0, 0, DRAWN_WIDTH, DRAWN_HEIGHT, null);
    }
    int width = DRAWN_WIDTH / smaller;
    int height = DRAWN_HEIGHT / smaller;
    BufferedImage picture = ImageIO.read(room.inputs().get(source).toFile());
    g.drawImage(
        picture, (DRAWN_WIDTH - width) / 2, (DRAWN_HEIGHT - height) / 2, width, height, null);
    g.dispose();
    return drawn;
  }

  private static BufferedImage blank() {
    return new BufferedImage(DRAWN_WIDTH, DRAWN_HEIGHT, BufferedImage.TYPE_3BYTE_BGR);
  }

  private static Image draw(BufferedImage source, int frame, SplittableRandom grain) {
    BufferedImage drawn = blank();
    source.copyData(drawn.getRaster());
    Graphics2D g = drawn.createGraphics();
    g.setColor(Color.WHITE);
    g.setFont(new Font(Font.MONOSPACED, Font.BOLD, 20));
    g.drawString(clock(frame, "yyyy-MM-dd HH:mm:ss"), 12, 26);
    g.dispose();
    byte[] bgr = ((DataBufferByte) drawn.getRaster().getDataBuffer()).getData();
    for (int pixel = 0; pixel < bgr.length; pixel += 3) {
      int noise = grain.nextInt(-GRAIN_LEVELS, GRAIN_LEVELS + 1);
      for (int at = pixel; at < pixel + 3; at++) {
        bgr[at] = (byte) Math.max(0, Math.min(255, (bgr[at] & 0xff) + noise));
      }
    }
    return new Image(DRAWN_WIDTH, DRAWN_HEIGHT, 3, false, false, bgr);
  }

  private static String clock(int frame, String pattern) {
    return START
        .plusSeconds(frame / VisitFootage.RATE)
        .format(DateTimeFormatter.ofPattern(pattern, Locale.ROOT));
  }
}
