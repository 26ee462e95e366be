package sparkrpca.frames.watch;

import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names of files that count up by their last number. */
final class Numbering {
  private static final Pattern NUMBERED = Pattern.compile("(?s)(.*?)(\\d+)(\\D*)(\\.[^.]*)");

  private Numbering() {}

  /** Whether a name is the other with its last number one higher. */
  static boolean follows(String previous, String name) {
    Matcher a = NUMBERED.matcher(previous);
    Matcher b = NUMBERED.matcher(name);
    return a.matches()
        && b.matches()
        && a.group(1).equals(b.group(1))
        && new BigInteger(a.group(2)).add(BigInteger.ONE).equals(new BigInteger(b.group(2)));
  }

  /** The name with its last number one higher, in as many digits or more; null if it has none. */
  static @Nullable String after(String name) {
    Matcher parts = NUMBERED.matcher(name);
    if (!parts.matches()) {
      return null;
    }
    String digits = new BigInteger(parts.group(2)).add(BigInteger.ONE).toString();
    String zeros = "0".repeat(Math.max(0, parts.group(2).length() - digits.length()));
    return parts.group(1) + zeros + digits + parts.group(3) + parts.group(4);
  }
}
