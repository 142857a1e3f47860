package org.isupgw.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;

/**
 * Runs the main class named by its first argument. For each octet of input it reports the heap
 * after a full collection. It ends at the octet {@link #END}, and never outlives the benchmark.
 */
public final class ChildMain {
  static final String HEAP = "heap in use: ";
  static final int END = 'q';
  static final String PARENT = "isupgw.bench.pid";
  private static final Optional<Long> BENCHMARK = Optional.ofNullable(Long.getLong(PARENT));
  private static final long POLL_NANOS = 50_000_000;

  private ChildMain() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    PrintStream replies = System.out;
    System.setOut(System.err);
    new Thread(() -> serve(replies), "bench").start();
    try {
      Class.forName(arguments[0])
          .getMethod("main", String[].class)
          .invoke(null, (Object) Arrays.copyOfRange(arguments, 1, arguments.length));
    } catch (InvocationTargetException e) {
      System.err.println(e.getCause());
      System.exit(1);
    }
  }

  private static void serve(PrintStream replies) {
    try {
      while (nextOctet() != END) {
        ManagementFactory.getMemoryMXBean().gc();
        replies.println(HEAP + ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
      }
      if (ModuleLayer.boot().findModule("jdk.jfr").isPresent()) {
        saveRecordings();
      }
    } catch (IOException e) {
      System.err.println(e.getMessage());
    } finally {
      Runtime.getRuntime().halt(0);
    }
  }

  /** It polls, since a thread that is blocked in a read delays the JVM's exit by 300 ms. */
  private static int nextOctet() throws IOException {
    while (System.in.available() == 0) {
      if (!ProcessHandle.current().parent().map(ProcessHandle::pid).equals(BENCHMARK)) {
        return END;
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return System.in.read();
  }

  /** A flight recording is written to its file when it stops, which a halt would not wait for. */
  private static void saveRecordings() {
    if (FlightRecorder.isInitialized()) {
      for (Recording recording : FlightRecorder.getFlightRecorder().getRecordings()) {
        if (recording.getState() == RecordingState.RUNNING) {
          recording.stop();
        }
      }
    }
  }
}
