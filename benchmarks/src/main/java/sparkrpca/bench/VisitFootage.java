package sparkrpca.bench;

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
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.datasets.LabelImage;
import sparkrpca.datasets.LabelledSequence;

/**
 * A camera's video files, and the frames in which someone is there.
 *
 * @param known the frames of which the labels tell
 */
record VisitFootage(String name, List<Path> files, int frames, BitSet known, BitSet occupied) {
  static final int RATE = 25;

  private static final int QUANTISER = 26;
  private static final int FILE_FRAMES = 30 * RATE;
  private static final int FILES = 3;

  /** The recorder's picture is drawn at this size, and scaled as it is encoded. */
  private static final int DRAWN_WIDTH = 640;

  private static final int DRAWN_HEIGHT = 360;
  private static final int GRAIN_LEVELS = 4;

  /** A visit plays this many frames from the first in which someone is seen, and then rewinds. */
  private static final int VISIT_FRAMES = 150;

  private static final int QUIET_FRAMES = 280;

  /** The second visit passes midnight and the end of a file. */
  private static final LocalDateTime START = LocalDateTime.parse("2025-03-14T23:59:00");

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
              occupied.set(t, holds(labels, FOREGROUND));
              known.set(t, occupied.get(t) || holds(labels, 0) || holds(labels, SHADOW));
            });
    return new VisitFootage(
        sequence.name(), List.of(file), footage.frames().size(), known, occupied);
  }

  /**
   * What a recorder would write of a room that is empty until someone comes in. Its frames play to
   * and fro, with grain and a clock, into files named by their start.
   */
  static VisitFootage recorded(LabelledSequence room, int height, Path parent) throws IOException {
    int entry = 0;
    while (!room.labels(entry)
        .map(LabelImage::labels)
        .filter(l -> holds(l, FOREGROUND))
        .isPresent()) {
      entry++;
    }
    List<Integer> order = playlist(entry);
    String name = "recorder-" + height + "p";
    Path folder = Files.createDirectories(parent.resolve(name));
    List<Path> files = new ArrayList<>();
    SplittableRandom grain = new SplittableRandom(1);
    for (int first = 0; first < order.size(); first += FILE_FRAMES) {
      Path file = folder.resolve(clock(first, "yyyyMMdd_HHmmss") + ".mp4");
      try (VideoWriter video = new VideoWriter(file, height * 16 / 9, height, QUANTISER)) {
        for (int t = 0; t < FILE_FRAMES; t++) {
          BufferedImage source = ImageIO.read(room.inputs().get(order.get(first + t)).toFile());
          video.write(draw(source, first + t, grain), (double) t / RATE);
        }
        video.finish();
      }
      files.add(file);
    }
    BitSet known = new BitSet();
    known.set(0, order.size());
    BitSet occupied = new BitSet();
    for (int t = 0; t < order.size(); t++) {
      occupied.set(t, order.get(t) >= entry);
    }
    return new VisitFootage(name, files, order.size(), known, occupied);
  }

  /** The source's frames in the order in which they play: quiet, a visit, quiet, and so on. */
  private static List<Integer> playlist(int entry) {
    List<Integer> order = new ArrayList<>();
    int quiet = entry - QUIET_FRAMES;
    int turn = entry + VISIT_FRAMES;
    while (order.size() < FILES * FILE_FRAMES) {
      IntStream.range(quiet, turn).forEach(order::add);
      IntStream.range(quiet, turn).forEach(t -> order.add(quiet + turn - t));
      // A lap of the empty room, well before the door opens.
      IntStream.range(0, QUIET_FRAMES)
          .forEach(t -> order.add(quiet - Math.min(t, QUIET_FRAMES - t)));
    }
    return order.subList(0, FILES * FILE_FRAMES);
  }

  private static Image draw(BufferedImage source, int frame, SplittableRandom grain) {
    BufferedImage drawn =
        new BufferedImage(DRAWN_WIDTH, DRAWN_HEIGHT, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D g = drawn.createGraphics();
    g.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    g.drawImage(source, 0, 0, DRAWN_WIDTH, DRAWN_HEIGHT, null);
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
        .plusSeconds(frame / RATE)
        .format(DateTimeFormatter.ofPattern(pattern, Locale.ROOT));
  }

  private static boolean holds(byte[] labels, int value) {
    return IntStream.range(0, labels.length).anyMatch(at -> (labels[at] & 0xff) == value);
  }
}
