package sparkrpca.codec.video;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Media;
import sparkrpca.MeteredFileSystem;
import sparkrpca.codec.Converter;
import sparkrpca.codec.Ffmpeg;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.storage.Storage;

/** Long videos in the containers that recorders write, all with B-frames and open groups. */
class SeekingTest {
  private static final Storage METERED =
      new Storage(MeteredFileSystem.register(new Configuration(false)));
  private static final int SOURCE_FRAMES = 60;
  private static final int REPEATS = 150;
  private static final int FRAMES = SOURCE_FRAMES * REPEATS;
  private static final int READ_BUFFER = 1 << 16;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "h264,mp4,,",
    "h264,mp4,movflags,frag_keyframe+empty_moov",
    "h264,mp4,movflags,frag_keyframe",
    "h264,mp4,movflags,dash+global_sidx+frag_keyframe",
    "hevc,mp4,movflags,frag_keyframe+empty_moov+default_base_moof+skip_trailer",
    "h264,matroska,,",
    "h264,matroska,live,1",
    "h264,flv,,",
    "h264,mpegts,,",
    "h264,h264,,",
    "hevc,hevc,,",
    "h264,avi,,",
    "mpeg4,avi,,"
  })
  void aStretchCostsTheSameAnywhereAndHasTheFramesOfADecodeFromTheStart(
      String codec, String container, String option, String value) throws IOException {
    Path file = repeated(codec, container, option, value);
    List<byte[]> truth = decodedInOrder(Media.copy("noise-" + codec + ".ts", folder));
    VideoIndex scanned = VideoIndex.scan(METERED, MeteredFileSystem.address(file));
    assertThat(scanned.seekable() || codec.equals("mpeg4")).as("known without decoding").isTrue();
    VideoIndex index = scanned.counted(METERED);
    assertThat(index.frames()).isEqualTo(FRAMES);

    List<Long> costs = new ArrayList<>();
    // Just before an open group's keyframe, at one, and just after a closed group's.
    for (int from : new int[] {628, FRAMES / 2 + 30, FRAMES - 119}) {
      long before = MeteredFileSystem.bytesRead();
      try (VideoReader reader = reader(index.slice(from, from + 50))) {
        for (int number = from; number < from + 50; number++) {
          assertShows(reader, number, truth);
        }
        assertThat(reader.packetsDecoded()).isLessThan(50 + 30 + 8);
      }
      costs.add(MeteredFileSystem.bytesRead() - before);
    }
    assertThat(costs).allMatch(cost -> cost > 0 && cost <= costs.get(0) + 2 * READ_BUFFER);
    assertThat(costs.get(2)).isLessThan(Files.size(file) / 4);

    try (VideoReader reader = reader(index)) {
      assertShows(reader, 0, truth);
      long decoded = reader.packetsDecoded();
      List<Keyframe> keys = index.keyframes();
      int visited = 0;
      for (int key = keys.size() - 1; key > 0; key -= 7, visited++) {
        assertShows(reader, (int) keys.get(key).number(), truth);
      }
      if (scanned.seekable()) {
        assertThat(reader.packetsDecoded() - decoded).isEqualTo(visited);
      }
      for (int number : new int[] {90, 91, 92, 150, 150, 149, 0, FRAMES - 1}) {
        assertShows(reader, number, truth);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"mpegts", "h264"})
  void packetSizesComeInTheOrderOfShowing(String container) throws IOException {
    TreeMap<Long, Integer> byTime = new TreeMap<>();
    try (Demuxer source = Demuxer.open(Media.LOCAL, Media.copy("noise-h264.ts", folder) + "")) {
      while (source.read()) {
        byTime.put(source.packet().pts(), source.packet().size());
      }
    }
    List<Integer> truth = List.copyOf(byTime.values());
    VideoIndex index = VideoIndex.scan(Media.LOCAL, repeated("h264", container, null, null) + "");
    for (int from : new int[] {0, 28, 30, 95, FRAMES - 40}) {
      int[] sizes = index.slice(from, from + 70).packetSizes(Media.LOCAL, from, from + 70);
      assertThat(sizes).hasSize(Math.min(70, FRAMES - from));
      for (int i = 0; i < sizes.length; i++) {
        assertThat(sizes[i]).isEqualTo(truth.get((from + i) % SOURCE_FRAMES));
      }
    }
  }

  private static void assertShows(VideoReader reader, int number, List<byte[]> truth) {
    assertThat(reader.moveTo(number)).isTrue();
    assertThat(Arrays.equals(reader.image().data(), truth.get(number % SOURCE_FRAMES)))
        .as("frame %d", number)
        .isTrue();
    assertThat(reader.time()).isCloseTo(number / 25.0, within(1e-3));
  }

  private static VideoReader reader(VideoIndex index) {
    return new VideoReader(METERED, index, Image.Layout.PLANES);
  }

  /** What the decoder gives from the first packet to the last, with no index. */
  private static List<byte[]> decodedInOrder(Path file) {
    List<byte[]> pictures = new ArrayList<>();
    try (Demuxer demuxer = Demuxer.open(Media.LOCAL, file.toString());
        VideoDecoder decoder = new VideoDecoder(demuxer, "source");
        Converter converter = new Converter(Image.Layout.PLANES)) {
      while (decoder.advance()) {
        pictures.add(converter.convert(decoder.frame(), "source").data());
      }
    }
    assertThat(pictures).hasSize(SOURCE_FRAMES);
    return pictures;
  }

  /** The noise many times over in a container, with one of that container's options. */
  private Path repeated(String codec, String container, String option, String value)
      throws IOException {
    Path file = folder.resolve("long." + container);
    try (Demuxer source =
        Demuxer.open(Media.LOCAL, Media.copy("noise-" + codec + ".ts", folder) + "")) {
      AVFormatContext out = new AVFormatContext(null);
      Ffmpeg.check(avformat.avformat_alloc_output_context2(out, null, container, ""), "start");
      AVStream stream = avformat.avformat_new_stream(out, null);
      avcodec.avcodec_parameters_copy(stream.codecpar(), source.video().codecpar());
      stream.codecpar().codec_tag(0);
      stream.time_base().num(1).den(25);
      AVIOContext io = new AVIOContext(null);
      Ffmpeg.check(avformat.avio_open(io, "file:" + file, avformat.AVIO_FLAG_WRITE), "open");
      out.pb(io).url(avutil.av_strdup(new BytePointer("file:" + file)));
      if (option != null) {
        Ffmpeg.check(avutil.av_opt_set(out.priv_data(), option, value, 0), "set " + option);
      }
      Ffmpeg.check(avformat.avformat_write_header(out, (AVDictionary) null), "write a header");
      List<AVPacket> packets = new ArrayList<>();
      while (source.read()) {
        packets.add(avcodec.av_packet_clone(source.packet()));
      }
      long origin = packets.get(0).dts();
      long span = Math.round(SOURCE_FRAMES / 25.0 / source.tick());
      for (int frame = 0; frame < FRAMES; frame++) {
        AVPacket packet = avcodec.av_packet_clone(packets.get(frame % SOURCE_FRAMES));
        long shift = frame / SOURCE_FRAMES * span - origin;
        packet.pts(packet.pts() + shift).dts(packet.dts() + shift);
        avcodec.av_packet_rescale_ts(packet, source.video().time_base(), stream.time_base());
        Ffmpeg.check(avformat.av_write_frame(out, packet), "write a packet");
        avcodec.av_packet_free(packet);
      }
      packets.forEach(avcodec::av_packet_free);
      Ffmpeg.check(avformat.av_write_trailer(out), "finish");
      avformat.avio_close(io);
      avformat.avformat_free_context(out);
    }
    return file;
  }
}
