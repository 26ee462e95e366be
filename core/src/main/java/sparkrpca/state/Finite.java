package sparkrpca.state;

import sparkrpca.Internal;

/** The check that a saved model holds no NaN or infinity, which would spoil every later result. */
@Internal
public final class Finite {
  private Finite() {}

  /** Returns the state if all its numbers, nested ones too, are finite. */
  public static SavedState require(SavedState state) {
    state
        .fields()
        .forEach(
            (name, value) -> {
              if (value instanceof SavedState child) {
                require(child);
              } else if (!finite(value)) {
                throw state.damaged(name + " is not finite");
              }
            });
    return state;
  }

  private static boolean finite(Object value) {
    boolean finite = !(value instanceof Double number) || Double.isFinite(number);
    if (value instanceof float[] numbers) {
      for (float number : numbers) {
        finite &= Float.isFinite(number);
      }
    } else if (value instanceof double[] numbers) {
      for (double number : numbers) {
        finite &= Double.isFinite(number);
      }
    }
    return finite;
  }
}
