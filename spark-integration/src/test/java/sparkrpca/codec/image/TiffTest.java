package sparkrpca.codec.image;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.storage.Source;

/** What a small file claims must not size an allocation. */
class TiffTest {
  private static final byte[] PIXELS = {1, 2, 3, 4};
  private static final int PIXELS_AT = 8;
  private static final int OLD_JPEG = 6;

  @Test
  void theFileThatTheOtherTestsDamageIsSound() {
    assertThat(page(Map.of()).data()).isEqualTo(PIXELS);
  }

  @Test
  void billionsOfChannelsAreDamage() {
    assertDamaged(Map.of(TIFF.TAG_SAMPLES_PER_PIXEL, Integer.MAX_VALUE));
  }

  @Test
  void pixelsFarPastTheEndAreDamage() {
    assertDamaged(
        Map.of(
            TIFF.TAG_COMPRESSION, OLD_JPEG,
            TIFF.TAG_JPEG_INTERCHANGE_FORMAT, PIXELS_AT,
            TIFF.TAG_STRIP_OFFSETS, Integer.MAX_VALUE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ImageJ=1\nimages=9000000\nchannels=2\nframes=4500000\n",
        "<OME><Pixels DimensionOrder='XYCZT' SizeC='2' SizeT='4500000'><TiffData/></Pixels></OME>"
      })
  void millionsOfAbsentPlanesAreCountedButNotListed(String description) {
    StackLayout layout = StackLayout.of(description, 4).orElseThrow();
    assertThat(layout.pages()).isEqualTo(9_000_000);
    assertThat(layout.planes().size()).isLessThan(100_000);
    assertThat(layout.series(4).get("_c2")).containsExactly(1, 3);
  }

  private static void assertDamaged(Map<Integer, Integer> changes) {
    assertThatThrownBy(() -> page(changes))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("small is cut off, damaged");
  }

  /** Decodes a grey picture of 2x2, with these tags changed. */
  private static Image page(Map<Integer, Integer> changes) {
    Map<Integer, Integer> tags = new TreeMap<>(changes);
    tags.putIfAbsent(TIFF.TAG_IMAGE_WIDTH, 2);
    tags.putIfAbsent(TIFF.TAG_IMAGE_HEIGHT, 2);
    tags.putIfAbsent(TIFF.TAG_BITS_PER_SAMPLE, Byte.SIZE);
    tags.putIfAbsent(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1);
    tags.putIfAbsent(TIFF.TAG_STRIP_OFFSETS, PIXELS_AT);
    tags.putIfAbsent(TIFF.TAG_STRIP_BYTE_COUNTS, PIXELS.length);
    ByteBuffer file = ByteBuffer.allocate(200).put("MM\0*".getBytes(US_ASCII));
    file.putInt(PIXELS_AT + PIXELS.length).put(PIXELS).putShort((short) tags.size());
    tags.forEach(
        (tag, value) ->
            file.putShort(tag.shortValue()).putShort(TIFF.TYPE_LONG).putInt(1).putInt(value));
    try (Tiff tiff = new Tiff(Source.of(file.array()), "small")) {
      return tiff.page(0, null, Image.Layout.PLANES);
    }
  }
}
