package sparkrpca.vision.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.vision.Frame;

class ReducerTest {
  @ParameterizedTest
  @CsvSource({"21,false", "61,false", "95,false", "96,false", "125,false", "333,false", "95,true"})
  void aValueIsTheRoundedMeanOfItsSquareWithTheBorderRepeated(int width, boolean deep) {
    int height = width / 2 + 1;
    byte[] data = new byte[Frame.byteCount(width, height, true, deep)];
    new SplittableRandom(width).nextBytes(data);
    Frame in = new Frame(width, height, true, deep, data);
    WorkingSize size = WorkingSize.of(width, height, true, 32);
    Frame out = size.reduce(in);
    int factor = size.factor();
    for (int plane = 0, at = 0; plane < 3; plane++) {
      int columns = Planes.width(in, plane);
      for (int y = 0; y < Planes.height(out, plane); y++) {
        for (int x = 0; x < Planes.width(out, plane); x++) {
          double sum = 0;
          for (int k = 0; k < factor * factor; k++) {
            int row = Math.min(Planes.height(in, plane) - 1, y * factor + k / factor);
            int column = Math.min(columns - 1, x * factor + k % factor);
            sum += Planes.get(in, Planes.start(in, plane) + row * columns + column);
          }
          assertThat(Planes.get(out, at++)).isEqualTo(Math.round(sum / (factor * factor)));
        }
      }
    }
  }
}
