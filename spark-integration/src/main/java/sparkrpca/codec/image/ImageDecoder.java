package sparkrpca.codec.image;

import java.io.IOException;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.global.avcodec;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Converter;
import sparkrpca.codec.Decoder;
import sparkrpca.codec.Ffmpeg;
import sparkrpca.codec.Image;
import sparkrpca.codec.Orientation;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/** Decodes image files. It holds native memory, belongs to one thread, and is best reused. */
@Internal
public final class ImageDecoder implements AutoCloseable {
  private final Image.Layout layout;
  private final @Nullable ValueRange range;
  private final Converter converter;
  private final AVPacket packet;

  /** Kept between files, since setting one up costs as much as a small picture. */
  private @Nullable Decoder jpeg;

  private long jpegMake;

  public ImageDecoder(Image.Layout layout) {
    this(layout, null);
  }

  /** With the range for floating-point and 32-bit values, which are refused without one. */
  public ImageDecoder(Image.Layout layout, @Nullable ValueRange range) {
    Ffmpeg.load();
    this.layout = layout;
    this.range = range;
    converter = new Converter(layout);
    packet = avcodec.av_packet_alloc();
  }

  /** Whether a file is a stack of TIFF pages or an animated GIF or PNG, and so no single frame. */
  public static boolean holdsSeveral(Storage storage, String path) {
    byte[] start = SourceStream.start(storage, path);
    if (ImageHeader.isTiff(start)) {
      try (Tiff tiff = Tiff.open(storage, path)) {
        return tiff.frames() > 1;
      }
    }
    return ImageHeader.isGif(start)
        ? ImageHeader.hasSecondPicture(storage.open(path), path)
        : ImageHeader.isAnimatedPng(start);
  }

  /** Decodes a file's bytes, or throws an {@link InputException} that starts with the name. */
  public Image decode(byte[] file, String name) {
    if (ImageHeader.isTiff(file)) {
      try (Tiff tiff = new Tiff(Source.of(file), name)) {
        refuseSeveral(tiff.frames() > 1, name);
        return tiff.page(0, range, layout);
      }
    }
    int codec = ImageHeader.codec(file, name);
    if (codec == avcodec.AV_CODEC_ID_MJPEG) {
      return decodeJpeg(file, name);
    }
    refuseSeveral(
        ImageHeader.isGif(file)
            ? ImageHeader.hasSecondPicture(Source.of(file), name)
            : ImageHeader.isAnimatedPng(file),
        name);
    if (ImageHeader.chunk(file, "ANIM").isPresent()) {
      throw new InputException(
          name + " is an animated WebP, which cannot be decoded here; save it as a video");
    }
    try (Decoder decoder = new Decoder(codec, null, name)) {
      return decode(decoder, file, name);
    }
  }

  private static void refuseSeveral(boolean several, String name) {
    if (several) {
      throw new InputException(
          name + " holds several pictures; give it to separate as an input of its own");
    }
  }

  private Image decodeJpeg(byte[] file, String name) {
    // The decoder remembers tables and colour transforms, so it serves only files of one make.
    ImageHeader.Jpeg header = ImageHeader.jpeg(file);
    if (jpeg == null || header.make() != jpegMake) {
      closeJpeg();
      jpeg = new Decoder(avcodec.AV_CODEC_ID_MJPEG, null, name);
      jpegMake = header.make();
    }
    // Some cameras leave the end marker off whole pictures; those pass an exacting decode.
    jpeg.setExacting(!header.ends());
    try {
      return decode(jpeg, file, name);
    } catch (InputException e) {
      closeJpeg();
      throw e;
    }
  }

  private Image decode(Decoder decoder, byte[] file, String name) {
    Ffmpeg.check(avcodec.av_new_packet(packet, file.length), "allocate a packet");
    packet.data().put(file);
    int code = decoder.send(packet);
    avcodec.av_packet_unref(packet);
    code = code < 0 ? code : decoder.receive();
    if (code < 0) {
      ImageHeader.checkSize(file, name);
      throw ImageHeader.undecodable(name, new IOException(Ffmpeg.describe(code)));
    }
    // FFmpeg follows the EXIF data of a JPEG only.
    Orientation orientation =
        ImageHeader.chunk(file, "exif")
            .map(Orientation::ofExif)
            .orElseGet(() -> Orientation.of(decoder.frame()));
    return converter.convert(decoder.frame(), orientation, name);
  }

  private void closeJpeg() {
    if (jpeg != null) {
      jpeg.close();
      jpeg = null;
    }
  }

  @Override
  public void close() {
    closeJpeg();
    converter.close();
    avcodec.av_packet_free(packet);
  }
}
