package org.isupgw.config;

import java.io.StringReader;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/** Parses YAML only as far as nodes, which know their lines and keep +49 and 030 as typed. */
final class YamlTree {
  private static final int MOST_ALIASES = 200;
  private static final int DEEPEST = 20;
  private static final String START = "start from a file in config/examples";
  private static final Pattern OPEN_QUOTE = Pattern.compile("[^\"'#]*+\"[^\"]*+");

  /** What follows these words of the parser is a value that starts with * or !. */
  private static final Pattern NAMED =
      Pattern.compile("(?s)(alias|tag handle|tag is not allowed).*");

  /** Each takes some 200 octets of the heap, and can be written in two. */
  private static final int MOST_NODES = 400_000;

  /** The composer asks it about each node. */
  private static final class NodeCounter extends Resolver {
    private int nodes;

    @Override
    public Tag resolve(NodeId kind, String value, boolean implicit) {
      if (++nodes > MOST_NODES) {
        throw new TooManyNodes();
      }
      return super.resolve(kind, value, implicit);
    }
  }

  private static final class TooManyNodes extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private YamlTree() {}

  static MappingNode parse(String file, String text) throws ConfigException {
    Node root = compose(file, text);
    if (root instanceof MappingNode mapping) {
      return mapping;
    }
    if (root == null || root.getTag().equals(Tag.NULL)) {
      throw new ConfigException(file, 0, "the file holds no settings", START);
    }
    throw new ConfigException(
        file, line(root), "this is not a YAML file of keys and values", START);
  }

  static int line(Node node) {
    return node.getStartMark().getLine() + 1;
  }

  private static Node compose(String file, String text) throws ConfigException {
    LoaderOptions limits = new LoaderOptions();
    limits.setMaxAliasesForCollections(MOST_ALIASES);
    limits.setNestingDepthLimit(DEEPEST);
    try {
      ParserImpl parser = new ParserImpl(new StreamReader(new StringReader(text)), limits);
      return new Composer(parser, new NodeCounter(), limits).getSingleNode();
    } catch (TooManyNodes e) {
      throw new ConfigException(
          file,
          0,
          "there are more than " + MOST_NODES + " keys and values",
          "check that it is the right file");
    } catch (MarkedYAMLException e) {
      throw syntaxError(file, text, e);
    } catch (ReaderException e) {
      String before = text.substring(0, Math.max(0, text.indexOf(e.getCodePoint())));
      throw new ConfigException(
          file,
          (int) before.chars().filter(c -> c == '\n').count() + 1,
          "the character U+%04X cannot be in YAML".formatted(e.getCodePoint()),
          "remove it, and save the file as UTF-8 text");
    } catch (IllegalArgumentException e) {
      // SnakeYAML lets this out for an escape beyond Unicode.
      throw new ConfigException(
          file, 0, "not valid YAML: a bad escape", "use single quotes around a backslash");
    } catch (YAMLException e) {
      throw new ConfigException(
          file,
          0,
          "the YAML is too involved (" + e.getMessage() + ")",
          "use at most %d aliases and %d levels".formatted(MOST_ALIASES, DEEPEST));
    }
  }

  private static ConfigException syntaxError(String file, String text, MarkedYAMLException e) {
    // An unclosed quote or a missing colon is noticed lines after its cause.
    String context = Objects.requireNonNullElse(e.getContext(), "");
    boolean late = context.contains("quoted scalar") || context.contains("simple key");
    Mark mark = late ? e.getContextMark() : e.getProblemMark();
    int line = mark == null ? 0 : mark.getLine();
    List<String> lines = text.lines().limit(line + 1L).toList();
    for (int earlier = 0; earlier < lines.size(); earlier++) {
      if (OPEN_QUOTE.matcher(lines.get(earlier)).matches()) {
        return new ConfigException(
            file, earlier + 1, "not valid YAML: a quote is left open", "close it");
      }
    }
    String source = text.lines().skip(line).findFirst().orElse("");
    // The parser's own words may quote a secret, and it may stumble some lines after one.
    Mark begun = e.getContextMark();
    int from =
        Math.min(
            line - 1,
            late || context.contains("flow") || context.contains("scalar")
                ? (begun == null ? line : begun.getLine())
                : line);
    String before =
        String.join("\n", lines.subList(Math.max(0, Math.min(from, lines.size())), lines.size()));
    if (Secrets.mayBeNear(before)) {
      boolean plainCause =
          source.contains("\t") || (source.contains("${") && context.contains("flow"));
      return new ConfigException(
          file,
          line + 1,
          "not valid YAML",
          plainCause
              ? mend(context, source)
              : "check the indentation, and put single quotes around a password");
    }
    String problem = NAMED.matcher(String.valueOf(e.getProblem())).replaceFirst("$1");
    return new ConfigException(
        file, line + 1, "not valid YAML: " + BadValue.shorten(problem), mend(context, source));
  }

  private static String mend(String context, String source) {
    if (source.contains("\t")) {
      return "use spaces in place of tabs";
    }
    if (source.contains("${") && context.contains("flow")) {
      return "inside { } or [ ], put quotes around a variable: \"${NAME}\"";
    }
    if (context.contains("quoted scalar")) {
      return "close the quotes, and use single quotes around a backslash";
    }
    if (context.contains("single document")) {
      return "keep to one document, without a second ---";
    }
    return "check the indentation and the space after each colon, and put quotes around a value"
        + " that holds [ ] { } or starts with one of ! & * @ % | >";
  }
}
