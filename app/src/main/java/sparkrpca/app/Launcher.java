package sparkrpca.app;

import sparkrpca.cli.Main;

/** The jar's main class. It alone is compiled for Java 8, so that an old Java can be told why. */
public final class Launcher {
  private Launcher() {}

  public static void main(String[] arguments) {
    String java = System.getProperty("java.specification.version").replaceFirst("^1\\.", "");
    if (Integer.parseInt(java) < 17) {
      System.err.println(
          "rpca: spark-rpca needs Java 17 or later, and this is Java "
              + java
              + "; set JAVA_HOME to a newer one");
      System.exit(1);
    }
    Main.main(arguments);
  }
}
