package sparkrpca.frames.inputs;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import sparkrpca.Internal;

/** Which names in a folder are frames, and in what order. */
@Internal
public final class FrameFiles {
  /** Runs of digits by their value and the rest without regard to case: frame2 before Frame10. */
  public static final Comparator<String> NATURAL_ORDER =
      ((Comparator<String>) FrameFiles::compareNaturally).thenComparing(Comparator.naturalOrder());

  /** Folder by folder in natural order, so that day2/1.jpg comes after day1/9.jpg. */
  public static final Comparator<String> PATH_ORDER = FrameFiles::comparePaths;

  private static final Set<String> IMAGES =
      Set.of(
          "jpg", "jpeg", "jpe", "jfif", "png", "bmp", "tif", "tiff", "webp", "pgm", "ppm", "pbm",
          "pnm");
  private static final Set<String> VIDEOS =
      Set.of(
          "mp4", "m4v", "mov", "avi", "mkv", "webm", "mpg", "mpeg", "ts", "mts", "m2ts", "wmv",
          "asf", "flv", "3gp", "ogv", "mxf", "vob", "dav", "gif", "mjpg", "mjpeg", "h264", "264",
          "h265", "265", "hevc", "y4m", "nut", "dv", "m2v", "m2t", "3g2", "f4v", "divx", "ivf",
          "apng");

  /** Files that hold one picture or many. */
  private static final Set<String> EITHER = Set.of("tif", "tiff", "png", "gif");

  /** What file servers, archivers and disks leave; some of it only its owner may list. */
  private static final Set<String> LITTER =
      Set.of(
          "Thumbs.db",
          "desktop.ini",
          "__MACOSX",
          "@eaDir",
          "$RECYCLE.BIN",
          "#recycle",
          "@Recycle",
          "System Volume Information",
          "lost+found",
          "_temporary");

  /** Never footage, or like GoPro's and DJI's previews, a lesser copy of the file beside them. */
  private static final Set<String> NOT_FOOTAGE =
      Set.of(
          "txt", "log", "md", "csv", "json", "xml", "html", "idx", "srt", "db", "ini", "parquet",
          "thm", "lrv", "lrf");

  /** The digits on either side of a point, if they are no part of a longer row such as 23.57.09. */
  private static final Pattern DECIMAL =
      Pattern.compile("(?<!\\d|\\d\\.)(\\d+)\\.(\\d+)(?!\\.?\\d)");

  /** No floating-point number is written with more decimals. */
  private static final int DECIMALS = 20;

  /** Seconds since 1970 have this many digits. */
  private static final int EPOCH_DIGITS = 10;

  private FrameFiles() {}

  /**
   * A folder's names in natural order, but with 12.25 before 12.5 where these are fractions. They
   * are unless one ends in a needless zero, as 1.10 does after 1.9, or the whole part never
   * changes.
   */
  static List<String> inOrder(Collection<String> names) {
    List<MatchResult> decimals =
        names.stream().flatMap(name -> DECIMAL.matcher(name).results()).toList();
    boolean fractions =
        decimals.stream().noneMatch(m -> m.group(2).length() > 1 && m.group(2).endsWith("0"))
            && decimals.stream().anyMatch(m -> !m.group(1).equals(decimals.get(0).group(1)));
    return names.stream()
        .sorted(NATURAL_ORDER)
        .map(name -> Map.entry(fractions ? withAllDecimals(name) : name, name))
        .sorted(Map.Entry.comparingByKey(NATURAL_ORDER))
        .map(Map.Entry::getValue)
        .toList();
  }

  private static String withAllDecimals(String name) {
    return DECIMAL
        .matcher(name)
        .replaceAll(m -> m.group() + "0".repeat(Math.max(0, DECIMALS - m.group(2).length())));
  }

  public static boolean isHidden(String name) {
    return name.startsWith(".") || LITTER.contains(name);
  }

  public static boolean isImage(String name) {
    return !isHidden(name) && IMAGES.contains(extension(name));
  }

  public static boolean isVideo(String name) {
    return !isHidden(name) && VIDEOS.contains(extension(name));
  }

  /** Whether a file of no known kind is worth looking into. */
  static boolean mayBeVideo(String name) {
    return !NOT_FOOTAGE.contains(extension(name));
  }

  /** Whether only a file's content tells if it is a frame or a stream. */
  static boolean mayHoldSeveral(String name) {
    return !isHidden(name) && EITHER.contains(extension(name));
  }

  /**
   * The base names that cannot name a mask: those that several files share, and those that are the
   * whole name of another file, by which its mask may go.
   */
  public static Set<String> clashingBases(List<String> names) {
    Set<String> seen = new HashSet<>(names);
    return names.stream()
        .map(FrameFiles::baseName)
        .filter(base -> !seen.add(base))
        .collect(Collectors.toSet());
  }

  /** What an image's mask is called, less its own extension. */
  public static String maskName(String file, Set<String> clashingBases) {
    return clashingBases.contains(baseName(file)) ? file : baseName(file);
  }

  /** A name less its extension. */
  public static String baseName(String name) {
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(0, dot) : name;
  }

  /** A name with the digits of any script as 0 to 9, since devices write those of their locale. */
  public static String plainDigits(String name) {
    char[] plain = null;
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if (c > '9' && Character.isDigit(c)) {
        plain = plain == null ? name.toCharArray() : plain;
        plain[i] = (char) ('0' + Character.digit(c, 10));
      }
    }
    return plain == null ? name : new String(plain);
  }

  /** What follows the last dot, in lower case. */
  public static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot > 0 ? name.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  private static int comparePaths(String left, String right) {
    int a = left.indexOf('/');
    int b = right.indexOf('/');
    // The dot keeps the end of a folder's name from being taken for an extension.
    int order =
        NATURAL_ORDER.compare(
            a < 0 ? left : left.substring(0, a) + ".", b < 0 ? right : right.substring(0, b) + ".");
    return order != 0 || a < 0 || b < 0
        ? order
        : comparePaths(left.substring(a + 1), right.substring(b + 1));
  }

  private static int compareNaturally(String left, String right) {
    String a = plainDigits(baseName(left));
    String b = plainDigits(baseName(right));
    int i = 0;
    int j = 0;
    while (i < a.length() && j < b.length()) {
      int order;
      if (isDigit(a, i) && isDigit(b, j)) {
        int endA = endOfDigits(a, i);
        int endB = endOfDigits(b, j);
        order =
            followsEpoch(a, i) && followsEpoch(b, j)
                ? a.substring(i, endA).compareTo(b.substring(j, endB))
                : compareNumbers(a, i, endA, b, j, endB);
        i = endA;
        j = endB;
      } else {
        order = Character.toLowerCase(a.charAt(i++)) - Character.toLowerCase(b.charAt(j++));
      }
      if (order != 0) {
        return order;
      }
    }
    return (a.length() - i) - (b.length() - j);
  }

  /** Whether seconds since 1970 and a point come before this place, so that a fraction is next. */
  private static boolean followsEpoch(String text, int at) {
    int start = at - 1 - EPOCH_DIGITS;
    return start >= 0
        && text.charAt(at - 1) == '.'
        && text.charAt(start) == '1'
        && endOfDigits(text, start) == at - 1
        && (start == 0 || !isDigit(text, start - 1));
  }

  /** Digit by digit, as if padded with zeros, since a timestamp may not fit in a long. */
  private static int compareNumbers(String a, int fromA, int endA, String b, int fromB, int endB) {
    for (int place = Math.max(endA - fromA, endB - fromB); place > 0; place--) {
      char x = endA - place < fromA ? '0' : a.charAt(endA - place);
      char y = endB - place < fromB ? '0' : b.charAt(endB - place);
      if (x != y) {
        return x - y;
      }
    }
    return 0;
  }

  private static int endOfDigits(String text, int from) {
    int end = from;
    while (end < text.length() && isDigit(text, end)) {
      end++;
    }
    return end;
  }

  private static boolean isDigit(String text, int at) {
    return text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
