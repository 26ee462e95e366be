package sparkrpca.frames.layouts;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A name as words and numbers. Names of one shape differ only in their numbers.
 *
 * @param words the text before each number, and after the last
 */
record NameFields(List<String> words, List<String> numbers) {

  /** Digits, or a tag of hexadecimal ones such as a file's size or a part of a UUID. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?<=[-_])(?!\\d+[A-F]$)(?:[0-9A-F]{4,}|(?=[a-f]*\\d)[0-9a-f]{4,})(?=[-_]|$)|\\d+");

  private static final Pattern CHANNEL =
      Pattern.compile("(?is).*(?:ch|chn|chan|channel|cam|camera|ipc|view|lens)[-_ #]?");

  private static final Pattern PART =
      Pattern.compile("(?is)(?:.*[^a-z])?(?:part|pt|seg|segment|chunk|chapter)[-_ .]?");

  /** Stands where a name had its time; no name holds this character. */
  static final String TIME = "/";

  /** Recorders have fewer than a hundred channels; cam001 is how FFmpeg numbers segments. */
  static final int CHANNEL_DIGITS = 2;

  static NameFields of(String name) {
    List<String> words = new ArrayList<>();
    List<String> numbers = new ArrayList<>();
    int end = 0;
    for (Matcher m = NUMBER.matcher(name); m.find(); end = m.end()) {
      words.add(name.substring(end, m.start()));
      numbers.add(m.group());
    }
    words.add(name.substring(end));
    return new NameFields(words, numbers);
  }

  /** Whether the word before a number says that it is a camera's. */
  boolean isChannel(int field) {
    return numbers.get(field).length() <= CHANNEL_DIGITS && followsChannelWord(field);
  }

  boolean followsChannelWord(int field) {
    return CHANNEL.matcher(words.get(field)).matches();
  }

  /** Whether the word before a number says that it counts the parts of one recording. */
  boolean isPart(int field) {
    return PART.matcher(words.get(field)).matches();
  }

  /** The numbers after a time that one name, seen alone, suggests are counters. */
  Set<Integer> likeCounters() {
    return IntStream.range(0, numbers.size())
        .filter(field -> isAfterTime(field) && !followsChannelWord(field))
        .boxed()
        .collect(Collectors.toSet());
  }

  /** The numbers that are called a camera's. */
  List<String> channels() {
    return IntStream.range(0, numbers.size())
        .filter(this::isChannel)
        .mapToObj(numbers::get)
        .toList();
  }

  boolean isAfterTime(int field) {
    return words.subList(0, field + 1).stream().anyMatch(word -> word.contains(TIME));
  }

  /** A number's value; -1 if it is no decimal, or too long to be a counter. */
  long value(int field) {
    return numbers.get(field).matches("\\d{1,18}") ? Long.parseLong(numbers.get(field)) : -1;
  }

  /** The name with a mark in place of these numbers. */
  String without(Set<Integer> fields, String mark) {
    StringBuilder name = new StringBuilder();
    for (int field = 0; field < numbers.size(); field++) {
      name.append(words.get(field)).append(fields.contains(field) ? mark : numbers.get(field));
    }
    return name.append(words.get(numbers.size())).toString();
  }
}
