package org.isupgw.config;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.DumperOptions.ScalarStyle;
import org.yaml.snakeyaml.emitter.Emitter;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.resolver.Resolver;
import org.yaml.snakeyaml.serializer.Serializer;

/** Writes settings as YAML that says the same, with each value as it is shown. */
public final class SettingsText {
  /** The loader reads every other value as text, so only these need quotes. */
  private static final class SpecialWords extends Resolver {
    @Override
    protected void addImplicitResolvers() {
      addImplicitResolver(Tag.MERGE, MERGE, "<");
      addImplicitResolver(Tag.NULL, NULL, "~nN\0");
      addImplicitResolver(Tag.NULL, EMPTY, null);
    }
  }

  private SettingsText() {}

  public static String of(Setting.Keys settings) {
    DumperOptions options = new DumperOptions();
    options.setSplitLines(false);
    options.setIndicatorIndent(2);
    options.setIndentWithIndicator(true);
    StringWriter text = new StringWriter();
    Serializer out = new Serializer(new Emitter(text, options), new SpecialWords(), options, null);
    try {
      out.open();
      out.serialize(node(settings));
      out.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static Node node(Setting setting) {
    if (setting instanceof Setting.Keys keys) {
      List<NodeTuple> entries =
          keys.all().entrySet().stream()
              .map(entry -> new NodeTuple(scalar(entry.getKey()), node(entry.getValue())))
              .toList();
      return new MappingNode(Tag.MAP, entries, style(keys.all().values()));
    }
    if (setting instanceof Setting.Items items) {
      List<Node> all = items.all().stream().map(SettingsText::node).toList();
      return new SequenceNode(Tag.SEQ, all, style(items.all()));
    }
    return scalar(setting.toString());
  }

  private static FlowStyle style(Collection<Setting> inner) {
    return inner.stream().allMatch(Setting.Text.class::isInstance)
        ? FlowStyle.FLOW
        : FlowStyle.BLOCK;
  }

  private static Node scalar(String text) {
    boolean printable = text.chars().noneMatch(Character::isISOControl);
    return new ScalarNode(
        Tag.STR, text, null, null, printable ? ScalarStyle.PLAIN : ScalarStyle.DOUBLE_QUOTED);
  }
}
