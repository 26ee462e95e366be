package sparkrpca.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** Sixty-four bits that change if any of the values that went into them does. */
@Internal
public final class Fingerprint {
  private final MessageDigest digest;

  public Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Of these values. */
  public static long of(@Nullable Object... values) {
    return new Fingerprint().add(values).value();
  }

  /** A fingerprint as part of a file's name. */
  public static String name(long fingerprint) {
    return HexFormat.of().toHexDigits(fingerprint);
  }

  /** Adds values by their text, which must say all that matters of them. */
  public Fingerprint add(@Nullable Object... values) {
    for (Object value : values) {
      digest.update(String.valueOf(value).getBytes(UTF_8));
      digest.update((byte) 0);
    }
    return this;
  }

  /** Call it once. */
  public long value() {
    return ByteBuffer.wrap(digest.digest()).getLong();
  }
}
