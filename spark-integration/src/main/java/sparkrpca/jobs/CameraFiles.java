package sparkrpca.jobs;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import sparkrpca.Internal;
import sparkrpca.report.EventsCsv;

/** Where one stream's pictures go in the output folder. */
@Internal
public record CameraFiles(OutputFolder out, String stream) implements Serializable {
  /** Names at the top of the output folder, which no stream may take. */
  public static final Set<String> RESERVED =
      Set.of(FramesParquet.FOLDER, EventsCsv.NAME, OutputFolder.SUMMARY, OutputFolder.REPORT);

  public static final String OVERLAY = "overlay.mp4";

  private static final String BACKGROUND = "/background.png";

  private static final String OVERLAY_PARTS = "/.overlay-parts";

  /** What to declare to the output folder. */
  public List<String> outputs(Set<Product> products) {
    List<String> outputs = new ArrayList<>(List.of(stream + BACKGROUND));
    if (products.contains(Product.MASKS)) {
      outputs.add(stream + "/masks/*.png");
    }
    if (products.contains(Product.BACKGROUNDS)) {
      outputs.add(stream + "/backgrounds/*.png");
    }
    if (products.contains(Product.OVERLAY)) {
      outputs.addAll(List.of(stream + "/" + OVERLAY, stream + OVERLAY_PARTS));
    }
    return outputs;
  }

  public void writeMask(String name, byte[] png) {
    out.storage().write(out.path(stream + "/masks/" + name + ".png"), png);
  }

  public void writeBackground(String name, byte[] png) {
    out.storage().write(out.path(stream + "/backgrounds/" + name + ".png"), png);
  }

  /** Writes the stream's one {@code background.png}. */
  public void writeBackground(byte[] png) {
    out.storage().write(out.path(stream + BACKGROUND), png);
  }

  public String overlay() {
    return out.path(stream + "/" + OVERLAY);
  }

  /** The folder where tasks leave their parts of the overlay until they are joined. */
  public String overlayParts() {
    return out.path(stream + OVERLAY_PARTS);
  }
}
