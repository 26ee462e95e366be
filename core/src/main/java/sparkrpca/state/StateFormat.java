package sparkrpca.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.zip.CRC32C;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;

/**
 * The byte layout of all saved state. Numbers are little-endian.
 *
 * <pre>
 * file   = "RPCA"  version:int32  state  crc32c:int32      the checksum covers all before it
 * state  = kind:text  count:int32  count x (name:text  tag:byte  value)
 * text   = length:int32  UTF-8 bytes
 * value  = tag 1 int64 | 2 float64 | 3 text | 4 state
 *        | length:int32, then that many of: tag 5 byte | 6 int64 | 7 float32 | 8 float64
 * </pre>
 */
@Internal
public final class StateFormat {
  /** The version written; every earlier one is read. */
  public static final int VERSION = 1;

  private static final int MAGIC = 'R' | 'P' << 8 | 'C' << 16 | 'A' << 24;
  private static final int ENVELOPE_BYTES = 12;
  private static final int MAX_DEPTH = 16;
  private static final byte LONG = 1;
  private static final byte DOUBLE = 2;
  private static final byte TEXT = 3;
  private static final byte STATE = 4;
  private static final byte BYTES = 5;
  private static final byte LONGS = 6;
  private static final byte FLOATS = 7;
  private static final byte DOUBLES = 8;

  private StateFormat() {}

  public static byte[] encode(SavedState state) {
    long size = ENVELOPE_BYTES + sizeOf(state);
    if (size > Limits.STATE_BYTES) {
      throw new InputException(
          "the %s state takes %s MB and the limit is %s MB; lower the rank, window or resolution"
              .formatted(state.kind(), size >> 20, Limits.STATE_BYTES >> 20));
    }
    ByteBuffer out = ByteBuffer.allocate((int) size).order(ByteOrder.LITTLE_ENDIAN);
    writeState(out.putInt(MAGIC).putInt(VERSION), state);
    return out.putInt(checksum(out.array())).array();
  }

  /**
   * Reads a whole state or none of it; {@code name} says in a refusal where the bytes came from.
   */
  public static SavedState decode(byte[] bytes, String name) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.length < ENVELOPE_BYTES || in.getInt() != MAGIC) {
      throw new InputException(name + " is not a saved spark-rpca state");
    }
    int version = in.getInt();
    if (in.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
      throw new InputException(name + " is damaged: its checksum does not match; restore a copy");
    }
    if (version < 1 || version > VERSION) {
      throw new InputException(
          "%s has format version %s and this release reads up to %s; upgrade spark-rpca"
              .formatted(name, version, VERSION));
    }
    try {
      SavedState state = readState(in.limit(bytes.length - Integer.BYTES), 0);
      require(!in.hasRemaining());
      return state;
    } catch (BufferUnderflowException e) {
      throw new InputException(name + " is damaged: its fields do not add up; restore a copy", e);
    }
  }

  private static int checksum(byte[] file) {
    CRC32C crc = new CRC32C();
    crc.update(file, 0, file.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static long sizeOf(Object value) {
    if (value instanceof SavedState state) {
      long size = sizeOf(state.kind()) + Integer.BYTES;
      for (Map.Entry<String, Object> field : state.fields().entrySet()) {
        size += sizeOf(field.getKey()) + 1 + sizeOf(field.getValue());
      }
      return size;
    } else if (value instanceof String text) {
      return sizeOf(text.getBytes(UTF_8));
    } else if (value instanceof byte[] array) {
      return Integer.BYTES + (long) array.length;
    } else if (value instanceof float[] array) {
      return Integer.BYTES + (long) Float.BYTES * array.length;
    } else if (value instanceof long[] array) {
      return Integer.BYTES + (long) Long.BYTES * array.length;
    } else if (value instanceof double[] array) {
      return Integer.BYTES + (long) Double.BYTES * array.length;
    }
    return Long.BYTES;
  }

  private static void writeState(ByteBuffer out, SavedState state) {
    writeBytes(out, state.kind().getBytes(UTF_8));
    out.putInt(state.fields().size());
    for (Map.Entry<String, Object> field : state.fields().entrySet()) {
      writeBytes(out, field.getKey().getBytes(UTF_8));
      writeValue(out, field.getValue());
    }
  }

  private static void writeValue(ByteBuffer out, Object value) {
    if (value instanceof Long number) {
      out.put(LONG).putLong(number);
    } else if (value instanceof Double number) {
      out.put(DOUBLE).putDouble(number);
    } else if (value instanceof String text) {
      writeBytes(out.put(TEXT), text.getBytes(UTF_8));
    } else if (value instanceof byte[] array) {
      writeBytes(out.put(BYTES), array);
    } else if (value instanceof long[] array) {
      take(out.put(LONGS).putInt(array.length), array.length, Long.BYTES).asLongBuffer().put(array);
    } else if (value instanceof float[] array) {
      take(out.put(FLOATS).putInt(array.length), array.length, Float.BYTES)
          .asFloatBuffer()
          .put(array);
    } else if (value instanceof double[] array) {
      take(out.put(DOUBLES).putInt(array.length), array.length, Double.BYTES)
          .asDoubleBuffer()
          .put(array);
    } else {
      writeState(out.put(STATE), (SavedState) value);
    }
  }

  private static void writeBytes(ByteBuffer out, byte[] bytes) {
    out.putInt(bytes.length).put(bytes);
  }

  private static SavedState readState(ByteBuffer in, int depth) {
    require(depth < MAX_DEPTH);
    SavedState state = new SavedState(new String(readBytes(in), UTF_8));
    for (int count = readLength(in, 1); count > 0; count--) {
      state.putField(new String(readBytes(in), UTF_8), readValue(in, depth));
    }
    return state;
  }

  private static Object readValue(ByteBuffer in, int depth) {
    return switch (in.get()) {
      case LONG -> Long.valueOf(in.getLong());
      case DOUBLE -> Double.valueOf(in.getDouble());
      case TEXT -> new String(readBytes(in), UTF_8);
      case STATE -> readState(in, depth + 1);
      case BYTES -> readBytes(in);
      case LONGS -> {
        long[] array = new long[readLength(in, Long.BYTES)];
        take(in, array.length, Long.BYTES).asLongBuffer().get(array);
        yield array;
      }
      case FLOATS -> {
        float[] array = new float[readLength(in, Float.BYTES)];
        take(in, array.length, Float.BYTES).asFloatBuffer().get(array);
        yield array;
      }
      case DOUBLES -> {
        double[] array = new double[readLength(in, Double.BYTES)];
        take(in, array.length, Double.BYTES).asDoubleBuffer().get(array);
        yield array;
      }
      default -> throw new BufferUnderflowException();
    };
  }

  private static byte[] readBytes(ByteBuffer in) {
    byte[] bytes = new byte[readLength(in, 1)];
    in.get(bytes);
    return bytes;
  }

  /** A length that the remaining bytes can hold, so that it is safe to allocate. */
  private static int readLength(ByteBuffer in, int width) {
    int length = in.getInt();
    require(length >= 0 && length <= in.remaining() / width);
    return length;
  }

  /** The next count values as a buffer of their own. */
  private static ByteBuffer take(ByteBuffer buffer, int count, int width) {
    ByteBuffer part = buffer.slice(buffer.position(), count * width).order(buffer.order());
    buffer.position(buffer.position() + count * width);
    return part;
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new BufferUnderflowException();
    }
  }
}
