package sparkrpca.codec.video;

import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVCodecParserContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;

/**
 * Stamps H.264 and H.265 packets that have no presentation times, so that they sort as they are
 * shown. A stamp holds the place of the last keyframe, and the picture order count relative to that
 * keyframe's. So it is the same from whichever keyframe reading started.
 */
final class PictureOrder implements AutoCloseable {
  private final AVCodecContext context = avcodec.avcodec_alloc_context3(null);
  private final AVCodecParserContext parser;
  private final BytePointer parsed = new BytePointer();
  private final IntPointer parsedSize = new IntPointer(1);
  private long origin;

  PictureOrder(AVCodecParameters codec) {
    avcodec.avcodec_parameters_to_context(context, codec);
    parser = avcodec.av_parser_init(codec.codec_id());
    parser.flags(parser.flags() | AVCodecParserContext.PARSER_FLAG_COMPLETE_FRAMES);
  }

  static boolean knows(AVCodecParameters codec) {
    return codec.codec_id() == avcodec.AV_CODEC_ID_H264
        || codec.codec_id() == avcodec.AV_CODEC_ID_HEVC;
  }

  /** Sets the time and the key flag of the packet with this many before it. A field has no time. */
  void stamp(AVPacket packet, long before) {
    long none = avutil.AV_NOPTS_VALUE;
    avcodec.av_parser_parse2(
        parser, context, parsed, parsedSize, packet.data(), packet.size(), none, none, 0);
    boolean key = parser.key_frame() == 1;
    if (key) {
      origin = ((before + 1) << Integer.SIZE) - parser.output_picture_number();
    }
    boolean field =
        parser.picture_structure() == avcodec.AV_PICTURE_STRUCTURE_TOP_FIELD
            || parser.picture_structure() == avcodec.AV_PICTURE_STRUCTURE_BOTTOM_FIELD;
    int flags = packet.flags() & ~avcodec.AV_PKT_FLAG_KEY;
    packet.flags(key ? flags | avcodec.AV_PKT_FLAG_KEY : flags);
    packet.pts(field ? none : origin + parser.output_picture_number());
  }

  @Override
  public void close() {
    avcodec.av_parser_close(parser);
    avcodec.avcodec_free_context(context);
    parsedSize.close();
  }
}
