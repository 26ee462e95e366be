package sparkrpca.frames.clips;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.Tiff;
import sparkrpca.frames.inputs.Input;
import sparkrpca.storage.Storage;

/**
 * The pages of a TIFF file as a stream.
 *
 * @param rate frames a second, or 0 if unknown
 */
record StackClip(String stream, String path, long frames, ImageGeometry look, double rate)
    implements Clip {
  static StackClip open(Storage storage, Input input, double rate) {
    try (Tiff tiff = Tiff.open(storage, input.path())) {
      int frames = tiff.frames();
      Function<ImageGeometry, StackClip> clip =
          look -> new StackClip(input.stream(), input.path(), frames, look, rate);
      return clip.apply(
          ImageGeometry.at(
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
  public double seconds() {
    return rate > 0 ? frames / rate : 0;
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
      public @Nullable DecodedFrame read(long number) {
        return number >= frames
            ? null
            : DecodedFrame.read(
                number,
                DecodedFrame.timeOf(number, rate),
                path,
                DecodedFrame.nameOf(number),
                () -> tiff.page((int) number, look.range(), layout));
      }

      @Override
      public void close() {
        tiff.close();
      }
    };
  }
}
