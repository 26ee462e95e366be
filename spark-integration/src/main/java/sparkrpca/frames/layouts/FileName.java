package sparkrpca.frames.layouts;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.layouts.CameraGroup.Member;
import sparkrpca.frames.layouts.NameClocks.Named;
import sparkrpca.storage.Storage;

/**
 * A file's path with all that says when taken out, so that what is left says which camera.
 *
 * @param folder less its dates and hours
 */
record FileName(Member member, String folder, NameFields name) {

  private static final String TIME = NameFields.TIME;

  /**
   * What recorders add to say why a file was recorded: Dahua's brackets, Reolink's DST, the
   * prefixes of Foscam, HiSilicon and dashcams, and the letter before a dashcam's F or R.
   */
  private static final Pattern TRIGGER =
      Pattern.compile(
          "\\[[^\\]]{1,4}\\]|DST(?=/)|^(?:[AP]|NO|EV|PA|FILE|EMER)(?=/)"
              + "|^(?:REC|EVT|MOT|PAK|MAN|(?:MD|SD)?[Aa]larm|[Ss]chedule)_(?=/)"
              + "|(?<=[_\\d])[NEPM](?=[FR]$)");

  /** GoPro puts the chapter before the recording's number, and once left it out of the first. */
  private static final Pattern GOPRO = Pattern.compile("(?i)(?:GOPR|G[HXPS](\\d\\d))(\\d{4})");

  private static final Pattern HANDHELD =
      Pattern.compile("(?i)(?:VID|PXL|IMG|DJI)[-_]|WhatsApp|Screen");

  /** Words that say nothing of which camera it is. */
  private static final Pattern GENERIC =
      Pattern.compile(
          "(?i)(?:^|[-_ .])(?:part|pt|seg|segment|chunk|chapter)$|^(?:rec\\w{0,3}|recording|vid|video"
              + "|img|mov|mvi|out|output|clip|file|index|stream|capture|pxl|dsc[fn]?|pict|snap(?:shot)?)$");

  static FileName of(Input video, @Nullable Named named) {
    if (named != null) {
      String rest =
          TRIGGER.matcher(named.name().before() + TIME + named.name().after()).replaceAll("");
      return new FileName(
          new Member(video, named.reading(), -1), named.home(), NameFields.of(rest));
    }
    String name = NameClocks.baseName(video.path());
    // A time of day without a date is no wall-clock time, but counts the files as one number.
    name =
        name.replaceFirst("(?<![\\d-])([0-2]\\d)([-.:])([0-5]\\d)\\2([0-5]\\d)(?!\\d)", "$1$3$4");
    Matcher gopro = GOPRO.matcher(name);
    if (gopro.matches()) {
      name = "GOPR" + gopro.group(2) + " chapter " + ClockReading.number(gopro.group(1));
    }
    for (WrittenDate date : WrittenDate.findAll(name).stream().limit(1).toList()) {
      name = name.substring(0, date.start()) + TIME + name.substring(date.end());
    }
    String folder = DatedFolder.of(Storage.parent(video.path())).home();
    return new FileName(Member.plain(video), folder, NameFields.of(name));
  }

  /** Whether it is named as by a phone or a screen recorder, which is carried from view to view. */
  boolean isHandheld() {
    return HANDHELD.matcher(name.words().get(0)).lookingAt();
  }

  /** What files must share to be one camera's. */
  List<Object> shape() {
    Input input = member.input();
    String kind = FrameFiles.extension(Storage.name(input.path()));
    return List.of(folder, name.words(), kind, input.series(), member.named() == null);
  }

  /** The member, as the part that this number of its name says; -1 is none. */
  Member numberedBy(int field) {
    return new Member(member.input(), member.named(), field < 0 ? -1 : name.value(field));
  }

  /** The path to name its camera after, once these numbers are left out. */
  String home(Set<Integer> counters) {
    String camera = trimmed(name.without(counters, "").replace(TIME, "_"));
    camera = trimmed(GENERIC.matcher(camera).replaceFirst(""));
    String parent = tidy(folder);
    // A bare number, or a dashcam's F, says little without its folder.
    String home =
        camera.matches("\\d+|[A-Z]") ? parent + "_" + camera : tidy(parent + "/" + camera);
    return home + member.input().series();
  }

  /** A path less the separators that its dates left behind. */
  static String tidy(String path) {
    String tidy =
        Stream.of(path.split("/", -1))
            .map(FileName::trimmed)
            .filter(name -> !name.isEmpty())
            .collect(Collectors.joining("/", "/", ""));
    return tidy.replaceFirst("(?<=.)/(\\d+)$", "_$1");
  }

  private static String trimmed(String name) {
    return name.replaceAll("^[-_ .,@]+|[-_ .,@]+$|\\(\\)", "").replaceAll("[-_ .,]{2,}", "_");
  }
}
