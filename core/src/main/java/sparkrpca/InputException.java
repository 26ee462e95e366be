package sparkrpca;

/**
 * Data, a file or saved state that cannot be used. The message names the thing, the fault and the
 * cure, and is fit to show as it stands. A wrong setting is an {@link IllegalArgumentException}.
 */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
