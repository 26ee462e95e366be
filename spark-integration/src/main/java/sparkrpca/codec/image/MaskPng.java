package sparkrpca.codec.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Adler32;
import java.util.zip.CRC32;
import sparkrpca.Internal;

/**
 * Writes a mask as an 8-bit grey PNG. A mask is a few long runs, so each is coded directly as a
 * deflate match at distance one with the fixed Huffman codes (RFC 1951). zlib's search for matches
 * would take as long as making the mask.
 */
@Internal
public final class MaskPng {
  private static final byte[] SIGNATURE = "\211PNG\r\n\032\n".getBytes(ISO_8859_1);
  private static final int SHORTEST_MATCH = 3;
  private static final int LONGEST_MATCH = 258;
  private static final int END_OF_BLOCK = 256;
  private static final int DISTANCE_BITS = 5;
  private static final int CHUNK_BYTES = 12;

  private byte[] out = new byte[4096];
  private int size;
  private long pending;
  private int pendingBits;
  private int runValue;
  private long runLength;

  private MaskPng() {}

  /** The file for a mask of a byte a pixel. */
  public static byte[] encode(byte[] mask, int width, int height) {
    MaskPng data = new MaskPng();
    data.deflate(mask, width, height);
    byte[] header = ByteBuffer.allocate(13).putInt(width).putInt(height).put((byte) 8).array();
    ByteBuffer file =
        ByteBuffer.allocate(SIGNATURE.length + 3 * CHUNK_BYTES + header.length + data.size);
    file.put(SIGNATURE);
    chunk(file, "IHDR", header, header.length);
    chunk(file, "IDAT", data.out, data.size);
    chunk(file, "IEND", header, 0);
    return file.array();
  }

  private static void chunk(ByteBuffer file, String type, byte[] data, int length) {
    int start = file.putInt(length).position();
    file.put(type.getBytes(ISO_8859_1)).put(data, 0, length);
    CRC32 crc = new CRC32();
    crc.update(file.slice(start, file.position() - start));
    file.putInt((int) crc.getValue());
  }

  private void deflate(byte[] mask, int width, int height) {
    Adler32 checksum = new Adler32();
    bits(0x0178, 16); // zlib's header
    bits(0b011, 3); // the last block, with fixed codes
    for (int row = 0; row < height; row++) {
      int end = (row + 1) * width;
      checksum.update(0);
      checksum.update(mask, end - width, width);
      extend(0, 1); // the row's filter: none
      for (int at = end - width; at < end; ) {
        int same = Arrays.mismatch(mask, at, end - 1, mask, at + 1, end);
        int length = same < 0 ? end - at : same + 1;
        extend(mask[at] & 0xff, length);
        at += length;
      }
    }
    endRun();
    symbol(END_OF_BLOCK);
    bits(0, -pendingBits & 7);
    bits(Integer.toUnsignedLong(Integer.reverseBytes((int) checksum.getValue())), 32);
  }

  private void extend(int value, int length) {
    if (value != runValue) {
      endRun();
      runValue = value;
    }
    runLength += length;
  }

  private void endRun() {
    for (boolean first = true; runLength > 0; first = false) {
      int length =
          first || runLength < SHORTEST_MATCH ? 1 : (int) Math.min(runLength, LONGEST_MATCH);
      if (length == 1) {
        symbol(runValue);
      } else {
        match(length);
      }
      runLength -= length;
    }
  }

  private void match(int length) {
    int over = length - SHORTEST_MATCH;
    int extra = Math.max(0, Integer.SIZE - 3 - Integer.numberOfLeadingZeros(over));
    if (length == LONGEST_MATCH) {
      symbol(285);
    } else {
      symbol(257 + 4 * extra + (over >> extra));
      bits(over & ((1 << extra) - 1), extra);
    }
    bits(0, DISTANCE_BITS);
  }

  private void symbol(int symbol) {
    if (symbol < 144) {
      code(0x30 + symbol, 8);
    } else if (symbol < 256) {
      code(0x190 + symbol - 144, 9);
    } else if (symbol < 280) {
      code(symbol - 256, 7);
    } else {
      code(0xc0 + symbol - 280, 8);
    }
  }

  /** Huffman codes go out highest bit first, all else lowest first. */
  private void code(int code, int length) {
    bits(Integer.reverse(code) >>> (Integer.SIZE - length), length);
  }

  private void bits(long value, int count) {
    pending |= value << pendingBits;
    for (pendingBits += count; pendingBits >= Byte.SIZE; pendingBits -= Byte.SIZE) {
      if (size == out.length) {
        out = Arrays.copyOf(out, 2 * size);
      }
      out[size++] = (byte) pending;
      pending >>>= Byte.SIZE;
    }
  }
}
