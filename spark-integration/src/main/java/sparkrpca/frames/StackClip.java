package sparkrpca.frames;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.codec.Tiff;
import sparkrpca.storage.Storage;

/**
 * The pages of a TIFF file as a stream.
 *
 * @param rate frames a second, or 0 if unknown
 */
record StackClip(String stream, String path, long frames, Look look, double rate) implements Clip {
  static StackClip open(Storage storage, Input input, double rate) {
    try (Tiff tiff = Tiff.open(storage, input.path())) {
      int frames = tiff.frames();
      Function<Look, StackClip> clip =
          look -> new StackClip(input.stream(), input.path(), frames, look, rate);
      return clip.apply(
          Look.at(
              frames, tiff::range, look -> clip.apply(look).reader(storage, Image.Layout.PLANES)));
    }
  }

  @Override
  public int width() {
    return look.width();
  }

  @Override
  public int height() {
    return look.height();
  }

  @Override
  public Clip slice(long from, long to) {
    return this;
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    Tiff tiff = Tiff.open(storage, path);
    return new FrameReader() {
      @Override
      public @Nullable Slot read(long number) {
        return number >= frames
            ? null
            : Slot.read(
                number,
                Slot.timeOf(number, rate),
                path,
                Slot.nameOf(number),
                () -> tiff.page((int) number, look.range(), layout));
      }

      @Override
      public void close() {
        tiff.close();
      }
    };
  }
}
