package sparkrpca.codec.image;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageMetadata;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageReaderSpi;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.DoubleToIntFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.codec.Image;
import sparkrpca.codec.Orientation;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/**
 * The pages of a TIFF file. FFmpeg would give only the first, refuse 32 bits, take signed values
 * for unsigned, and decode tiles and JPEG compression as black.
 */
@Internal
public final class Tiff implements AutoCloseable {
  /** About this many values of a page tell its range. */
  private static final int SAMPLED = 100_000;

  /** The standard keeps the number of channels in 16 bits. */
  private static final int MOST_CHANNELS = 0xffff;

  private final ImageReader reader = new TIFFImageReaderSpi().createReaderInstance(null);
  private final SourceStream in;
  private final Source source;
  private final String name;
  private @Nullable Pages pages;

  /**
   * What the file holds.
   *
   * @param count of the pages that are frames
   * @param packed where they are, if only the first has a directory
   */
  private record Pages(int count, @Nullable StackLayout layout, @Nullable PackedPages packed) {}

  Tiff(Source source, String name) {
    this.name = name;
    this.source = source;
    in = new SourceStream(source, name);
    reader.setInput(in);
  }

  public static Tiff open(Storage storage, String path) {
    return new Tiff(storage.open(path), path);
  }

  /** Whether a file is a TIFF, by its first bytes. */
  public static boolean isTiff(Storage storage, String path) {
    return ImageHeader.isTiff(SourceStream.start(storage, path));
  }

  /** How many pages are frames, of all its series together. */
  public int frames() {
    return pages().count;
  }

  /**
   * The pages of each sequence of frames, by what ends its name. A microscope's stack has one for
   * each channel and slice, and any other file has one whose name is empty.
   */
  public Map<String, int[]> series() {
    StackLayout layout = pages().layout;
    Map<String, int[]> series = layout == null ? Map.of() : layout.series(frames());
    return series.isEmpty() ? Map.of("", IntStream.range(0, frames()).toArray()) : series;
  }

  /** What is wrong with a stack that has fewer pages than it says. */
  public Optional<String> damage() {
    return Optional.ofNullable(pages().layout)
        .filter(layout -> layout.pages() > frames())
        .map(
            layout ->
                "%s is cut off after %s of its %s pictures"
                    .formatted(name, frames(), layout.pages()));
  }

  private Pages pages() {
    if (pages == null) {
      pages = attempt(name, this::countPages);
    }
    return pages;
  }

  private Pages countPages() throws IOException {
    int directories = reader.getNumImages(true);
    TIFFImageMetadata tags = (TIFFImageMetadata) reader.getImageMetadata(0);
    Entry tag = tags.getTIFFField(TIFF.TAG_IMAGE_DESCRIPTION);
    Object value = tag == null ? "" : tag.getValue();
    String description = value instanceof String[] texts ? texts[0] : value.toString();
    boolean mayBePacked = directories == 1 && description.startsWith("ImageJ");
    PackedPages packed = mayBePacked ? PackedPages.of(tags).orElse(null) : null;
    long present = packed == null ? directories : packed.within(source.length());
    StackLayout layout = StackLayout.of(description, present).orElse(null);
    if (layout != null && mayBePacked) {
      long whole = Math.min(layout.pages(), present);
      return whole > 1 ? new Pages((int) whole, layout, packed) : new Pages(1, null, null);
    } else if (layout != null && directories > 1 && layout.covers(directories)) {
      return new Pages(directories, layout, null);
    }
    // A second page of another size is a thumbnail, and so are the rest.
    boolean alike =
        directories > 1
            && reader.getWidth(1) == reader.getWidth(0)
            && reader.getHeight(1) == reader.getHeight(0);
    return new Pages(alike ? directories : 1, null, null);
  }

  /** Uses a file whose first page is this one, where pages have no directories of their own. */
  private <T> Optional<T> inPacked(int page, Function<Tiff, T> use) {
    PackedPages packed = pages().packed;
    if (packed == null) {
      return Optional.empty();
    }
    try (Tiff view = new Tiff(packed.showing(source, page), "frame " + page + " of " + name)) {
      view.pages = new Pages(1, null, null);
      return Optional.of(use.apply(view));
    }
  }

  /** The range of a page's values, if they need one to fit 16 bits. */
  public Optional<ValueRange> range(int page) {
    return inPacked(page, view -> view.range(0)).orElseGet(() -> readRange(page));
  }

  private Optional<ValueRange> readRange(int page) {
    return attempt(
        name,
        () -> {
          if (!TiffPixels.isWide(type(page).getSampleModel())) {
            return Optional.empty();
          }
          BufferedImage picture = picture(page, name);
          Raster raster = picture.getRaster();
          int bands = picture.getColorModel().getNumColorComponents();
          int width = raster.getWidth();
          int pixels = width * raster.getHeight();
          return ValueRange.of(
              IntStream.iterate(0, at -> at < pixels, at -> at + (pixels / SAMPLED | 1))
                  .mapToDouble(at -> raster.getSampleDouble(at % width, at / width, at % bands)));
        });
  }

  /**
   * A page, upright; throws an {@link InputException} if it is damaged.
   *
   * @param range for values that need one
   */
  public Image page(int page, @Nullable ValueRange range, Image.Layout layout) {
    return inPacked(page, view -> view.page(0, range, layout))
        .orElseGet(() -> readPage(page, range, layout));
  }

  private Image readPage(int page, @Nullable ValueRange range, Image.Layout layout) {
    String what = frames() > 1 ? "frame " + page + " of " + name : name;
    return attempt(
        what,
        () -> {
          BufferedImage picture = picture(page, what);
          TIFFImageMetadata tags = (TIFFImageMetadata) reader.getImageMetadata(page);
          DoubleToIntFunction levels;
          if (!TiffPixels.isWide(picture.getSampleModel())) {
            levels =
                TiffPixels.levels(
                    picture.getColorModel().getComponentSize(0),
                    tags.getTIFFField(TIFF.TAG_SAMPLE_FORMAT));
          } else if (range != null) {
            levels = range.levels();
          } else {
            throw new InputException(
                what
                    + " holds floating-point or 32-bit values, which are scaled only in an archive of such frames; save it with 8 or 16 bits");
          }
          return Orientation.of(tags.getTIFFField(TIFF.TAG_ORIENTATION))
              .apply(TiffPixels.of(picture, levels))
              .in(layout);
        });
  }

  private BufferedImage picture(int page, String what) throws IOException {
    int width = reader.getWidth(page);
    int height = reader.getHeight(page);
    Limits.checkFrame(what, width, height);
    if (reader.isImageTiled(page)) {
      Limits.checkFrame(
          what + " has a tile that", reader.getTileWidth(page), reader.getTileHeight(page));
    }
    ImageTypeSpecifier type = type(page);
    int bits = type.getNumBands() * DataBuffer.getDataTypeSize(type.getSampleModel().getDataType());
    Image.checkHeap(what, width, height, (long) width * height * bits / Byte.SIZE);
    ImageReadParam raw = reader.getDefaultReadParam();
    raw.setDestinationType(type);
    // Read as a picture, floating-point values would be cut to the range from 0 to 1.
    return TiffPixels.isWide(type.getSampleModel())
        ? new BufferedImage(
            type.getColorModel(),
            (WritableRaster) reader.readRaster(page, raw),
            type.getColorModel().isAlphaPremultiplied(),
            null)
        : reader.read(page, raw);
  }

  /** A page's type, once the tags that the reader sizes its arrays by are known to be possible. */
  private ImageTypeSpecifier type(int page) throws IOException {
    TIFFImageMetadata tags = (TIFFImageMetadata) reader.getImageMetadata(page);
    if (startsPast(tags, TIFF.TAG_SAMPLES_PER_PIXEL, MOST_CHANNELS)
        || startsPast(tags, TIFF.TAG_STRIP_OFFSETS, source.length())
        || startsPast(tags, TIFF.TAG_TILE_OFFSETS, source.length())) {
      throw new IOException("its channels or the place of its pixels cannot be as stated");
    }
    return reader.getRawImageType(page);
  }

  private static boolean startsPast(TIFFImageMetadata tags, int tag, long most) {
    long[] values = PackedPages.numbers(tags.getTIFFField(tag));
    return values.length > 0 && values[0] > most;
  }

  /** The reader meets damage with exceptions of any kind. */
  private static <T> T attempt(String what, Callable<T> reading) {
    try {
      return reading.call();
    } catch (InputException | UncheckedIOException e) {
      throw e;
    } catch (Exception e) {
      throw ImageHeader.undecodable(what, e);
    }
  }

  @Override
  public void close() {
    reader.dispose();
    in.close();
  }
}
