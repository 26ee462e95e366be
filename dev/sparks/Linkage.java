import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;

/**
 * Fails unless compiled classes link on a class path: {@code Linkage CLASSPATH FOLDER...}. The JVM
 * resolves a call only when it is first made, so tests find no more than the calls that they make.
 */
final class Linkage extends ClassVisitor {
  private final ClassLoader loader;
  private final Set<String> faults = new TreeSet<>();
  private final Map<Class<?>, Map<String, Member>> members = new HashMap<>();
  private String user = "";

  private Linkage(ClassLoader loader) {
    super(Opcodes.ASM9);
    this.loader = loader;
  }

  public static void main(String[] arguments) throws IOException {
    List<String> folders = List.of(arguments).subList(1, arguments.length);
    List<URL> urls = new ArrayList<>();
    for (String entry : String.join(File.pathSeparator, arguments).split(File.pathSeparator, -1)) {
      urls.add(Path.of(entry).toUri().toURL());
    }
    Linkage check =
        new Linkage(
            new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()));
    for (String folder : folders) {
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        List<Path> classes = files.filter(file -> file.toString().endsWith(".class")).toList();
        if (classes.isEmpty()) {
          check.faults.add(folder + " holds no classes");
        }
        for (Path file : classes) {
          check.check(new ClassReader(Files.readAllBytes(file)));
        }
      }
    }
    check.faults.forEach(System.err::println);
    System.exit(check.faults.isEmpty() ? 0 : 1);
  }

  private void check(ClassReader file) {
    user = file.getClassName();
    try {
      Class<?> type = load(user);
      // Listing its methods also makes the JVM verify a class.
      for (Method method : type.getMethods()) {
        if (Modifier.isAbstract(method.getModifiers())
            && !Modifier.isAbstract(type.getModifiers())) {
          faults.add(user + " does not implement " + method);
        }
      }
      file.accept(this, ClassReader.SKIP_DEBUG);
    } catch (LinkageError e) {
      faults.add(user + ": " + e);
    }
  }

  @Override
  public MethodVisitor visitMethod(int access, String name, String type, String s, String[] e) {
    return new MethodVisitor(Opcodes.ASM9) {
      @Override
      public void visitMethodInsn(int op, String owner, String name, String type, boolean itf) {
        use(owner, name + type, op == Opcodes.INVOKESTATIC);
        if (load(owner).isInterface() != itf) {
          faults.add(user + " takes " + owner + " for " + (itf ? "an interface" : "a class"));
        }
      }

      @Override
      public void visitFieldInsn(int op, String owner, String name, String type) {
        use(owner, name + type, op == Opcodes.GETSTATIC || op == Opcodes.PUTSTATIC);
      }

      @Override
      public void visitInvokeDynamicInsn(String name, String type, Handle maker, Object... given) {
        MethodType.fromMethodDescriptorString(type, loader);
        for (Object argument : given) {
          if (argument instanceof Handle to && to.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
            int op =
                to.getTag() == Opcodes.H_INVOKESTATIC
                    ? Opcodes.INVOKESTATIC
                    : Opcodes.INVOKEVIRTUAL;
            visitMethodInsn(op, to.getOwner(), to.getName(), to.getDesc(), to.isInterface());
          }
        }
      }

      @Override
      public void visitTypeInsn(int op, String type) {
        load(type);
      }

      @Override
      public void visitLdcInsn(Object constant) {
        if (constant instanceof Type type && type.getSort() == Type.OBJECT) {
          load(type.getInternalName());
        }
      }
    };
  }

  private void use(String owner, String member, boolean isStatic) {
    // The JDK is the same under every Spark, and some of its methods take any signature.
    if (owner.startsWith("java/") || owner.startsWith("[")) {
      return;
    }
    Member found = members.computeIfAbsent(load(owner), Linkage::membersOf).get(member);
    if (found == null
        || Modifier.isStatic(found.getModifiers()) != isStatic
        || (Modifier.isPrivate(found.getModifiers()) && !owner.startsWith("sparkrpca/"))) {
      faults.add(user + " uses the missing " + owner + "." + member);
    }
  }

  /** By name and descriptor, inherited ones included. */
  private static Map<String, Member> membersOf(Class<?> type) {
    Map<String, Member> all = new HashMap<>();
    Arrays.stream(type.getInterfaces()).map(Linkage::membersOf).forEach(all::putAll);
    if (type != Object.class) {
      all.putAll(membersOf(type.isInterface() ? Object.class : type.getSuperclass()));
    }
    all.keySet().removeIf(name -> name.startsWith("<init>"));
    Arrays.stream(type.getDeclaredMethods())
        .forEach(m -> all.put(m.getName() + Type.getMethodDescriptor(m), m));
    Arrays.stream(type.getDeclaredConstructors())
        .forEach(c -> all.put("<init>" + Type.getConstructorDescriptor(c), c));
    Arrays.stream(type.getDeclaredFields())
        .forEach(f -> all.put(f.getName() + Type.getDescriptor(f.getType()), f));
    return all;
  }

  private Class<?> load(String name) {
    try {
      return Class.forName(name.replace('/', '.'), false, loader);
    } catch (ClassNotFoundException e) {
      throw new NoClassDefFoundError(name);
    }
  }
}
