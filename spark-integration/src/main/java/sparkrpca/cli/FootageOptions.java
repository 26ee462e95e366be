package sparkrpca.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import sparkrpca.jobs.Product;

/** How footage is read and which pictures are written, for {@code separate} and {@code stream}. */
final class FootageOptions {
  private static final String NONE = "none";

  @Option(
      names = "--write",
      split = ",",
      paramLabel = "WHAT",
      defaultValue = "masks",
      description =
          "Any of masks, backgrounds and (not for stream) overlay; or none. Default: masks.")
  List<String> written = new ArrayList<>();

  @Option(names = "--strict", description = "Fail on an unreadable frame instead of skipping it.")
  boolean strict;

  @Option(
      names = "--fps",
      paramLabel = "RATE",
      description = "Gives times to images. Video has its own.")
  @Nullable Double rate;

  Set<Product> products() {
    if (written.size() == 1 && written.get(0).equalsIgnoreCase(NONE)) {
      return Set.of();
    }
    return written.stream().map(this::product).collect(Collectors.toUnmodifiableSet());
  }

  /** Frames a second of images, or 0 if unknown. */
  double imageRate() {
    if (rate != null && !(rate > 0 && Double.isFinite(rate))) {
      throw new IllegalArgumentException("--fps is " + rate + "; it must be above 0");
    }
    return rate == null ? 0 : rate;
  }

  private Product product(String name) {
    for (Product product : Product.values()) {
      if (product.name().equalsIgnoreCase(name.strip())) {
        return product;
      }
    }
    throw new IllegalArgumentException(
        "--write is '%s'; give any of masks, backgrounds and overlay, or none alone"
            .formatted(String.join(",", written)));
  }
}
