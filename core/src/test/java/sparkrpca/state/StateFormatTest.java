package sparkrpca.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import sparkrpca.InputException;

class StateFormatTest {
  private static final byte[] FILE =
      StateFormat.encode(
          new SavedState("example")
              .put("count", 7)
              .put("noise", 0.25)
              .put("name", "caméra")
              .put("bytes", new byte[] {1, -1})
              .put("longs", new long[] {Long.MIN_VALUE})
              .put("doubles", new double[] {Math.PI})
              .put("basis", new float[][] {{1, 2}, {3, 4}, {5, 6}}, 2));

  @Test
  void everyTypeComesBackAsItWent() {
    SavedState state = StateFormat.decode(FILE, "file").expect("example");
    assertThat(state.getInt("count", 0, 7)).isEqualTo(7);
    assertThat(state.getDouble("noise")).isEqualTo(0.25);
    assertThat(state.getString("name")).isEqualTo("caméra");
    assertThat(state.getBytes("bytes", 2)).containsExactly(1, -1);
    assertThat(state.getLongs("longs", 1)).containsExactly(Long.MIN_VALUE);
    assertThat(state.getDoubles("doubles", 1)).containsExactly(Math.PI);
    assertThat(state.getColumns("basis", 2)).isDeepEqualTo(new float[][] {{1, 2}, {3, 4}});
    assertThatThrownBy(() -> state.getColumns("basis", 3)).hasMessageContaining("damaged");
    assertThatThrownBy(() -> state.getInt("count", 0, 6)).hasMessageContaining("count is 7");
  }

  @Test
  void theBytesAreTheDocumentedLayout() {
    String layout =
        "52504341 01000000 01000000 6b 01000000 01000000 6e 01 0500000000000000 00000000";
    assertThat(StateFormat.encode(new SavedState("k").put("n", 5)))
        .isEqualTo(sealed(HexFormat.of().parseHex(layout.replace(" ", ""))));
  }

  @Test
  void everyCutAndEveryChangedByteIsRefusedByName() {
    for (int at = 0; at < FILE.length; at++) {
      byte[] changed = FILE.clone();
      changed[at] ^= 0x10;
      for (byte[] damaged : new byte[][] {changed, Arrays.copyOf(FILE, at)}) {
        assertThatThrownBy(() -> StateFormat.decode(damaged, "cam7.state"))
            .isInstanceOf(InputException.class)
            .hasMessageStartingWith("cam7.state");
      }
    }
  }

  @Test
  void damageUnderAValidChecksumNeverSizesAnAllocation() {
    Random random = new Random(4);
    int[] lengths = {-1, 0, Integer.MAX_VALUE, Integer.MIN_VALUE, 1 << 29, 1 << 30};
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      ByteBuffer forged = ByteBuffer.wrap(FILE.clone()).order(ByteOrder.LITTLE_ENDIAN);
      forged.putInt(8 + random.nextInt(FILE.length - 16), lengths[random.nextInt(lengths.length)]);
      try {
        SavedState state = StateFormat.decode(sealed(forged.array()), "forged");
        assertThat(state.fields()).hasSizeLessThanOrEqualTo(7);
      } catch (InputException e) {
        assertThat(e).hasMessageStartingWith("forged is damaged");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(2000);
  }

  @Test
  void aStatePastTheLimitIsRefusedBeforeItIsWritten() {
    float[][] columns = new float[300][];
    Arrays.fill(columns, new float[1 << 20]);
    assertThatThrownBy(() -> StateFormat.encode(new SavedState("big").put("basis", columns, 300)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("takes 1200 MB and the limit is 1024 MB");
  }

  @Test
  void aLaterVersionAsksForAnUpgrade() {
    byte[] later = FILE.clone();
    later[4] = StateFormat.VERSION + 1;
    assertThatThrownBy(() -> StateFormat.decode(sealed(later), "file"))
        .hasMessageContaining("upgrade");
  }

  private static byte[] sealed(byte[] file) {
    CRC32C crc = new CRC32C();
    crc.update(file, 0, file.length - 4);
    return ByteBuffer.wrap(file)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(file.length - 4, (int) crc.getValue())
        .array();
  }
}
