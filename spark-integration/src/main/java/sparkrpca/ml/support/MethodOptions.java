package sparkrpca.ml.support;

import java.util.Map;
import java.util.TreeMap;
import sparkrpca.Internal;

/** Reads a method's own parameters, each given as name=value. */
@Internal
public final class MethodOptions {
  private MethodOptions() {}

  public static Map<String, String> parse(String[] given) {
    Map<String, String> options = new TreeMap<>();
    for (String option : given) {
      int equals = option.indexOf('=');
      if (equals < 0) {
        throw new IllegalArgumentException(
            "methodOptions has '" + option + "'; give each as name=value");
      }
      options.put(option.substring(0, equals).strip(), option.substring(equals + 1).strip());
    }
    return options;
  }
}
