package sparkrpca.online;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import sparkrpca.Internal;

/** A parameter of one method: its name in {@link TrackerSettings#options}, meaning and range. */
@Internal
public final class Option {
  private final String name;
  private final String meaning;
  private final String range;
  private final Predicate<String> valid;

  private Option(String name, String meaning, String range, Predicate<String> valid) {
    this.name = name;
    this.meaning = meaning;
    this.range = range;
    this.valid = valid;
  }

  /** A finite number above zero. */
  public static Option positive(String name, String meaning) {
    return new Option(
        name, meaning, "a number above 0", text -> parse(text) > 0 && Double.isFinite(parse(text)));
  }

  /** A number above zero and at most one. */
  public static Option share(String name, String meaning) {
    return new Option(
        name, meaning, "above 0 and at most 1", text -> parse(text) > 0 && parse(text) <= 1);
  }

  /** A whole number within the bounds, both included. */
  public static Option count(String name, int least, int most, String meaning) {
    return new Option(
        name,
        meaning,
        "a whole number from " + least + " to " + most,
        text -> parse(text) >= least && parse(text) <= most && parse(text) % 1 == 0);
  }

  /** One of some words. */
  public static Option choice(String name, List<String> words, String meaning) {
    return new Option(name, meaning, "one of " + String.join(", ", words), words::contains);
  }

  /** Refuses a setting that is none of these options, or is out of its range. */
  public static void check(List<Option> options, TrackerSettings settings) {
    List<String> known = options.stream().map(option -> option.name).toList();
    for (String name : settings.options().keySet()) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "%s has no option '%s'; it takes %s"
                .formatted(settings.method(), name, String.join(", ", known)));
      }
    }
    options.forEach(option -> option.text(settings, ""));
  }

  public String name() {
    return name;
  }

  /** The value set, if any. */
  public OptionalDouble number(TrackerSettings settings) {
    String text = text(settings, "");
    return text.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(parse(text));
  }

  /** The value set, or the fallback. */
  public int whole(TrackerSettings settings, int fallback) {
    return (int) number(settings).orElse(fallback);
  }

  /** The value set, or the fallback. Refuses one that is out of range. */
  public String text(TrackerSettings settings, String fallback) {
    String text = settings.options().get(name);
    if (text != null && !valid.test(text)) {
      throw new IllegalArgumentException(
          "%s's %s is '%s'; it must be %s (%s)"
              .formatted(settings.method(), name, text, range, meaning));
    }
    return text == null ? fallback : text;
  }

  private static double parse(String text) {
    try {
      return Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
