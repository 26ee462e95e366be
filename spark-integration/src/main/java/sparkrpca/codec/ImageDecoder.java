package sparkrpca.codec;

import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.global.avcodec;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;

/** Decodes image files. It holds native memory, belongs to one thread, and is best reused. */
@Internal
public final class ImageDecoder implements AutoCloseable {
  private final Converter converter;
  private final AVPacket packet;

  /** Kept between files, since setting one up costs as much as a small picture. */
  private @Nullable Decoder jpeg;

  private long jpegMake;

  public ImageDecoder(Image.Layout layout) {
    Ffmpeg.load();
    converter = new Converter(layout);
    packet = avcodec.av_packet_alloc();
  }

  /** Decodes a file's bytes, or throws an {@link InputException} that starts with the name. */
  public Image decode(byte[] file, String name) {
    int codec = ImageHeader.codec(file, name);
    if (codec == avcodec.AV_CODEC_ID_MJPEG) {
      return decodeJpeg(file, name);
    }
    if (codec == avcodec.AV_CODEC_ID_TIFF) {
      ImageHeader.checkSinglePage(file, name);
    }
    try (Decoder decoder = new Decoder(codec, null, name)) {
      return decode(decoder, file, name);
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
      throw new InputException(name + " is cut off, damaged or of a kind that cannot be decoded");
    }
    return converter.convert(decoder.frame(), name);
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
