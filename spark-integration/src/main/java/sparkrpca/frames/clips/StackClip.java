package sparkrpca.frames.clips;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.Tiff;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Storage;

/**
 * The pages of a TIFF file, or those of one channel, as a stream.
 *
 * @param pages the page of each frame
 * @param cutOff what is wrong with the file's end, if anything
 */
record StackClip(
    String stream,
    String path,
    int[] pages,
    ImageGeometry geometry,
    @Nullable String cutOff,
    double rate)
    implements Stills {
  static StackClip open(Storage storage, Input input, double rate) {
    try (Tiff tiff = Tiff.open(storage, input.path())) {
      int[] pages = tiff.series().get(input.series());
      if (pages == null) {
        throw new InputException(input.path() + " changed while it was being read");
      }
      String cutOff = tiff.damage().orElse(null);
      Function<ImageGeometry, StackClip> clip =
          geometry -> new StackClip(input.stream(), input.path(), pages, geometry, cutOff, rate);
      return clip.apply(
          ImageGeometry.at(
              pages.length,
              frame -> tiff.range(pages[frame]),
              geometry -> clip.apply(geometry).reader(storage, Image.Layout.PLANES)));
    }
  }

  @Override
  public long frames() {
    return pages.length;
  }

  @Override
  public Optional<Skipped> damage() {
    return Optional.ofNullable(cutOff).map(reason -> new Skipped(path, reason));
  }

  @Override
  public Clip slice(long from, long to) {
    return this;
  }

  @Override
  public FrameReader outline(Storage storage, boolean timed) {
    return FrameReader.of(
        number ->
            number >= pages.length
                ? null
                : DecodedFrame.unread(number, DecodedFrame.timeOf(number, rate), path));
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    Tiff tiff = Tiff.open(storage, path);
    return new FrameReader() {
      @Override
      public @Nullable DecodedFrame read(long number) {
        return number >= pages.length
            ? null
            : DecodedFrame.read(
                number,
                DecodedFrame.timeOf(number, rate),
                path,
                DecodedFrame.nameOf(number),
                () -> tiff.page(pages[(int) number], geometry.range(), layout));
      }

      @Override
      public void close() {
        tiff.close();
      }
    };
  }
}
