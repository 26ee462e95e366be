package sparkrpca.frames.layouts;

import java.time.LocalTime;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A folder's path, taken apart into what says when and what says which camera.
 *
 * @param home the path less its dates, and less the folders that a recorder makes as it goes
 * @param date the innermost one
 * @param hour if it is written with the date, as in {@code 2025031423}
 * @param below the folders after the date
 * @param frigate whether it ends like Frigate's {@code 2025-03-14/23/camera}, which is in UTC
 */
record DatedFolder(
    String home,
    @Nullable WrittenDate date,
    @Nullable String hour,
    List<String> below,
    boolean frigate) {

  /** A date further up than this is that of a backup or a project. */
  private static final int DEEPEST = 4;

  /** What may follow a folder's date: a time with Axis's random tag, an hour, or half a day. */
  private static final Pattern AFTER_DATE =
      Pattern.compile(
          "(?:[-_T ]?\\d\\d([-_.:]?)\\d\\d\\1\\d\\d(?:_\\p{XDigit}{4})?|[-_T ]?([01]\\d|2[0-3])H?"
              + "|[AP]M)?(?![\\p{Alnum}])");

  /** A memory card's numbered folders, and Reolink's and Dahua's for each kind of file. */
  private static final Pattern MADE_BY_CAMERA =
      Pattern.compile("/(?:DCIM|Mp4Record|[1-9]\\d\\d(?=\\w*[A-Z])[A-Z0-9_]{5}|dav|jpg)(?=/|$)");

  private static final Pattern YEAR_OR_MONTH =
      Pattern.compile("/20\\d\\d(?:[-_/]?[01]\\d)?(?=/|$)");

  private static final Pattern FRIGATE = Pattern.compile("/\\d{4}-\\d\\d-\\d\\d/\\d\\d/[^/]+$");

  static DatedFolder of(String path) {
    String rest = path;
    WrittenDate innermost = null;
    String hour = null;
    List<String> below = List.of();
    List<WrittenDate> dates = WrittenDate.findAll(path);
    dates.sort(Comparator.comparingInt(date -> -date.start()));
    for (WrittenDate date : dates) {
      Matcher after = AFTER_DATE.matcher(rest).region(date.end(), rest.length());
      if (after.lookingAt()) {
        String tail = rest.substring(after.end());
        List<String> folders = Stream.of(tail.split("/", -1)).skip(1).toList();
        if (innermost == null && folders.size() <= DEEPEST) {
          innermost = date;
          hour = after.group(2);
          below = folders;
        }
        rest = rest.substring(0, date.start()) + tail;
      }
    }
    if (innermost != null) {
      rest = YEAR_OR_MONTH.matcher(rest).replaceAll("");
    }
    rest = MADE_BY_CAMERA.matcher(rest).replaceAll("");
    return new DatedFolder(rest, innermost, hour, below, FRIGATE.matcher(path).find());
  }

  /** The hour and perhaps the minute, as far as the folders may state them. */
  List<String> clockParts() {
    return Stream.concat(Stream.ofNullable(hour), below.stream())
        .filter(name -> name.matches("[0-5]\\d"))
        .toList();
  }

  /** The home less the folders that are this time's hour and minute; others are channels. */
  String homeAt(LocalTime time) {
    String rest = home;
    List<String> parts = clockParts();
    int own = hour == null ? 0 : 1;
    int at = parts.indexOf(twoDigits(time.getHour()));
    if (at >= 0 && parts.lastIndexOf(twoDigits(time.getMinute())) > at) {
      rest = withoutLast(rest, twoDigits(time.getMinute()));
    }
    return at >= own ? withoutLast(rest, parts.get(at)) : rest;
  }

  private static String withoutLast(String path, String folder) {
    int at = (path + "/").lastIndexOf("/" + folder + "/");
    return at < 0 ? path : path.substring(0, at) + path.substring(at + 1 + folder.length());
  }

  private static String twoDigits(int number) {
    return number < 10 ? "0" + number : Integer.toString(number);
  }
}
