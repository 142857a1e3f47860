package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tar.gz and the .deb, as tar, dpkg-deb, systemd and shellcheck see them. */
class PackagesInterop {
  private static final Path BUILD = Path.of(System.getProperty("isupgw.build"));
  private static final String VERSION = System.getProperty("isupgw.version");
  private static final String DEB = BUILD.resolve("isupgw_" + VERSION + "_all.deb").toString();

  @TempDir Path folder;

  @Test
  void theUnpackedArchiveRunsTheDemoFromAnotherFolder() throws Exception {
    Path place = Files.createDirectory(folder.resolve("a folder with spaces"));
    run("tar", "-xzf", BUILD.resolve("isupgw-" + VERSION + ".tar.gz") + "", "-C", place + "");
    Path home = place.resolve("isupgw-" + VERSION);
    Path link = Files.createSymbolicLink(folder.resolve("link"), home.resolve("bin/isupgw"));

    assertThat(isupgw(link, "demo", "--calls", "1")).anyMatch(line -> line.startsWith("Passed"));
    assertThat(home.resolve("docs/install.md")).isRegularFile();
    assertThat(home.resolve("config/examples/mgcp.yaml")).isRegularFile();
    assertThat(home.resolve("config/examples/pair/keepalived-a.conf")).isRegularFile();
    assertThat(home.resolve("config/examples/carrier/prices.csv")).isRegularFile();
    assertThat(home.resolve("THIRD-PARTY.txt"))
        .content()
        .contains("io.netty:netty-handler", "com.h2database:h2", "org.jitsi:jitsi-utils")
        .doesNotContain("Unknown license", "junit", "net.java.dev.jna:jna:", "kotlin-reflect");
    hasJustTheLibrariesOfItsClassPath(home);
  }

  @Test
  void theClassArchiveIsUsedAndOneThatIsStaleOrDamagedDoesNoHarm() throws Exception {
    Path place = Files.createDirectory(folder.resolve("opt"));
    run("tar", "-xzf", BUILD.resolve("isupgw-" + VERSION + ".tar.gz") + "", "-C", place + "");
    Path home = place.resolve("isupgw-" + VERSION);
    Path launcher = home.resolve("bin/isupgw");
    Path archive = Path.of(isupgw(launcher, "prepare").get(0).replaceFirst("^[^/]*", ""));
    assertThat(sourceOfMain(launcher)).isEqualTo("shared objects file");

    FileTime built = Files.getLastModifiedTime(home.resolve("isupgw.jar"));
    Files.setLastModifiedTime(home.resolve("isupgw.jar"), FileTime.fromMillis(1_000_000_000_000L));
    assertThat(sourceOfMain(launcher)).startsWith("file:");

    Files.setLastModifiedTime(home.resolve("isupgw.jar"), built);
    Files.delete(archive);
    Files.writeString(archive, "no archive ".repeat(1000));
    assertThat(sourceOfMain(launcher)).startsWith("file:");
  }

  @Test
  void theDebHasItsFilesWithTheirModes() throws Exception {
    List<String> contents =
        run("dpkg-deb", "--contents", DEB).stream()
            .map(line -> line.replaceFirst(" +\\d+ \\S+ \\S+ \\.", " "))
            .toList();
    assertThat(contents)
        .allMatch(line -> line.contains(" root/root "))
        .noneMatch(line -> line.contains("/var/"))
        .contains(
            "-rw------- root/root /etc/isupgw/environment",
            "-rw-r--r-- root/root /etc/isupgw/isupgw.yaml",
            "-rw-r--r-- root/root /lib/systemd/system/isupgw.service",
            "-rwxr-xr-x root/root /usr/share/isupgw/bin/isupgw",
            "-rw-r--r-- root/root /usr/share/doc/isupgw/THIRD-PARTY.txt",
            "-rw-r--r-- root/root /usr/share/doc/isupgw/docs/first-call.md");
    assertThat(run("dpkg-deb", "--info", DEB, "conffiles"))
        .containsExactlyInAnyOrder("/etc/isupgw/environment", "/etc/isupgw/isupgw.yaml");
  }

  @Test
  void theDebsProgramAcceptsTheDebsConfiguration() throws Exception {
    run("dpkg-deb", "--extract", DEB, "root");
    isupgw(folder.resolve("root/usr/bin/isupgw"), "check", "root/etc/isupgw/isupgw.yaml");
    hasJustTheLibrariesOfItsClassPath(folder.resolve("root/usr/share/isupgw"));
  }

  @Test
  void systemdAcceptsTheUnitWhichRestartsByDetach() throws Exception {
    run("dpkg-deb", "--extract", DEB, "root");
    String unit = Files.readString(folder.resolve("root/lib/systemd/system/isupgw.service"));
    assertThat(unit.lines())
        .contains("RestartKillSignal=SIGUSR1", "Restart=always", "RestartSec=0")
        .noneMatch(line -> line.startsWith("KillSignal=") || line.startsWith("ExecStop="));
    Path copy = folder.resolve("isupgw.service");
    Files.writeString(copy, unit.replace("/usr/bin/isupgw", folder + "/root/usr/bin/isupgw"));
    try (Program verify =
        Program.start(folder, List.of("systemd-analyze", "verify", "--man=no", copy + ""))) {
      assertThat(verify.endsWith(0)).doesNotContain("isupgw.service");
    }
  }

  @Test
  void anUpgradeRestartsTheServiceOnlyWhenTheNewFilesAreThere() throws Exception {
    assertThat(systemctlBy("prerm", "upgrade", "2.0")).isEmpty();
    assertThat(systemctlBy("prerm", "upgrade", "2.1")).isEmpty();
    assertThat(systemctlBy("postinst", "configure", "2.0"))
        .containsExactly("isupgw prepare", "daemon-reload", "try-restart isupgw.service");
    assertThat(systemctlBy("postinst", "abort-upgrade", "2.1")).containsExactly("daemon-reload");
    assertThat(systemctlBy("postinst", "triggered", "/usr/lib/jvm"))
        .containsExactly("isupgw prepare");
    assertThat(run("dpkg-deb", "--info", DEB, "triggers"))
        .contains("interest-noawait /usr/lib/jvm");
  }

  /** The prerm of a release without detach leaves the same mark as that of a downgrade. */
  @Test
  void aDowngradeAndARemovalDrain() throws Exception {
    assertThat(systemctlBy("prerm", "upgrade", "1.9")).endsWith("stop isupgw.service");
    assertThat(systemctlBy("postinst", "configure", "2.0"))
        .containsExactly("isupgw prepare", "daemon-reload", "start isupgw.service");
    assertThat(folder.resolve("run/isupgw.was-running")).doesNotExist();
    assertThat(systemctlBy("prerm", "remove")).containsExactly("stop isupgw.service");
  }

  @Test
  void everyShellScriptPassesShellcheck() throws Exception {
    List<String> command = new ArrayList<>(List.of("shellcheck"));
    for (String place : List.of("bin", "tools", ".ci", "packaging")) {
      try (Stream<Path> files = Files.walk(Program.ROOT.resolve(place))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          if (Files.readString(file, ISO_8859_1).matches("(?s)#(!| shellcheck )[^\n]*sh\n.*")) {
            command.add(file.toString());
          }
        }
      }
    }
    assertThat(command).anyMatch(file -> file.endsWith("postinst"));
    assertThat(Program.linesOf(folder, command)).isEmpty();
  }

  /**
   * What a script of the package asks of systemctl and isupgw where version 2.0 is installed. Its
   * paths are moved into the test's folder, and the commands that would change the machine are
   * stand-ins.
   */
  private List<String> systemctlBy(String script, String... arguments) throws Exception {
    Path asked = Files.writeString(folder.resolve("asked"), "");
    Path tools = Files.createDirectories(folder.resolve("tools"));
    Files.createDirectories(folder.resolve("run/systemd/system"));
    Map<String, String> standIns =
        Map.of(
            "systemctl",
            "echo \"$*\" >>" + asked,
            "dpkg-query",
            "printf 2.0",
            "dpkg-statoverride",
            ":",
            "getent",
            ":",
            "isupgw",
            "echo \"isupgw $*\" >>" + asked,
            "install",
            ":");
    for (Map.Entry<String, String> tool : standIns.entrySet()) {
      Path file = Files.writeString(tools.resolve(tool.getKey()), "#!/bin/sh\n" + tool.getValue());
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }
    String text = String.join("\n", run("dpkg-deb", "--info", DEB, script));
    Files.writeString(
        folder.resolve(script), text.replaceAll("/(run|etc|var|usr)/", folder + "$0"));
    List<String> command =
        new ArrayList<>(List.of("env", "PATH=" + tools + ":/usr/bin:/bin", "sh", script));
    command.addAll(List.of(arguments));
    Program.linesOf(folder, command);
    return Files.readAllLines(asked);
  }

  /** Where the JVM takes the main class from. Nothing may be printed but the version. */
  private String sourceOfMain(Path launcher) throws Exception {
    String java = "JAVA_HOME=" + System.getProperty("java.home");
    String options = "JAVA_OPTS=-Xlog:class+load:file=loaded.txt";
    assertThat(run("env", java, options, launcher + "", "--version"))
        .containsExactly("isupgw " + VERSION);
    return Files.readString(folder.resolve("loaded.txt"))
        .replaceFirst("(?s).*? org.isupgw.gateway.cli.Main source: ([^\n]*).*", "$1");
  }

  private static void hasJustTheLibrariesOfItsClassPath(Path home) throws IOException {
    try (JarFile jar = new JarFile(home.resolve("isupgw.jar").toFile());
        Stream<Path> libraries = Files.list(home.resolve("lib"))) {
      String classPath = jar.getManifest().getMainAttributes().getValue("Class-Path");
      assertThat(libraries.map(library -> "lib/" + library.getFileName()))
          .containsExactlyInAnyOrder(classPath.split(" ", -1))
          .contains("lib/isupgw-bench-" + VERSION + ".jar", "lib/isupgw-lab-" + VERSION + ".jar")
          .noneMatch(name -> name.matches(".*(junit|assertj|jqwik|playwright|-tests).*"));
    }
  }

  private List<String> isupgw(Path launcher, String... arguments) throws Exception {
    String java = "JAVA_HOME=" + System.getProperty("java.home");
    List<String> command =
        new ArrayList<>(List.of("env", java, "JAVA_OPTS=-XX:TieredStopAtLevel=1", launcher + ""));
    command.addAll(List.of(arguments));
    return Program.linesOf(folder, command);
  }

  private List<String> run(String... command) throws Exception {
    return Program.linesOf(folder, List.of(command));
  }
}
