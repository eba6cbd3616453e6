//! DOT's grammar: from the text to nodes and edges with their attributes.

use crate::base::limits::{MODEL_TRANSITIONS, NESTING};
use crate::base::{Interner, Scanner, Span, line_comment, set_of};
use crate::text::document::{Parse, QUOTES};
use std::rc::Rc;

/// The attributes that mean something for a model. The rest only affect its looks.
const KEPT: [&str; 8] = ["label", "shape", "style", "pos", "initial", "init", "dir", "model"];

const DIRECTED: &str = "a model's edges have a direction";

#[derive(Clone, Default)]
pub struct Attributes(Vec<(&'static str, Identifier)>);

impl Attributes {
    pub fn get(&self, key: &str) -> Option<&Identifier> {
        self.0.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    pub fn text(&self, key: &str) -> &str {
        self.get(key).map_or("", |value| &value.text)
    }

    fn set(&mut self, key: &str, value: Identifier) {
        self.0.retain(|(name, _)| *name != key);
        self.0.extend(KEPT.iter().find(|&&kept| kept == key).map(|&kept| (kept, value)));
    }

    fn update(&mut self, newer: &Self) {
        newer.0.iter().for_each(|(key, value)| self.set(key, value.clone()));
    }
}

pub struct DotNode {
    pub id: Identifier,
    pub attributes: Attributes,
}

/// Every node of one group leads to every node of the next.
pub struct EdgeStatement {
    pub groups: Vec<Vec<usize>>,
    pub attributes: Attributes,
}

#[derive(Default)]
pub struct DotGraph {
    pub nodes: Vec<DotNode>,
    pub edges: Vec<EdgeStatement>,
}

#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
    depth: usize,
}

struct DotParser<'a> {
    scanner: Scanner<'a>,
    graph: DotGraph,
    indices: Interner<u32, Rc<str>>,
    edge_count: usize,
}

fn comment(text: &str) -> usize {
    match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map_or(text.len(), |end| end + 4),
        None => line_comment(text),
    }
}

pub fn is_graph(text: &str) -> bool {
    let mut scanner = Scanner::new(text, comment);
    ["digraph", "graph", "strict"].iter().any(|keyword| scanner.eat_keyword(keyword))
}

pub fn parse(text: &str) -> Parse<Vec<DotGraph>> {
    let (mut scanner, mut graphs) = (Scanner::new(text, comment), Vec::new());
    while graphs.is_empty() || !scanner.is_at_end() {
        scanner.eat_keyword("strict");
        if !scanner.eat_keyword("digraph") {
            return Err(scanner.expected("`digraph`").with_help(DIRECTED));
        }
        let (graph, indices) = Default::default();
        let mut parser = DotParser { scanner, graph, indices, edge_count: 0 };
        parser.named_block(Defaults::default())?;
        scanner = parser.scanner;
        scanner.eat(";");
        graphs.push(parser.graph);
    }
    Ok(graphs)
}

impl DotParser<'_> {
    /// Gives the nodes that the block mentions.
    fn named_block(&mut self, mut defaults: Defaults) -> Parse<Vec<usize>> {
        let start = self.scanner.position();
        if !self.scanner.is_at("{") {
            identifier(&mut self.scanner)?;
        }
        self.scanner.expect("{")?;
        defaults.depth += 1;
        if defaults.depth > NESTING {
            let message = format!("the nesting of subgraphs is past the limit of {NESTING} levels");
            return Err(self.scanner.error_from(start, message));
        }
        let mut mentioned = Vec::new();
        while !self.scanner.eat("}") {
            if self.scanner.eat_keyword("node") {
                defaults.node.update(&self.attributes()?);
            } else if self.scanner.eat_keyword("edge") {
                defaults.edge.update(&self.attributes()?);
            } else if self.scanner.eat_keyword("graph") {
                self.attributes()?;
            } else if !self.scanner.eat(";") && !self.graph_attribute()? {
                self.statement(&defaults, &mut mentioned)?;
            }
        }
        Ok(set_of(mentioned))
    }

    /// Passes `rankdir = LR`, if that comes next.
    fn graph_attribute(&mut self) -> Parse<bool> {
        let before = self.scanner.clone();
        if identifier(&mut self.scanner).is_ok() && self.scanner.eat("=") {
            return identifier(&mut self.scanner).map(|_| true);
        }
        self.scanner = before;
        Ok(false)
    }

    fn statement(&mut self, defaults: &Defaults, mentioned: &mut Vec<usize>) -> Parse<()> {
        let start = self.scanner.position();
        let mut groups = vec![self.group(defaults)?];
        while self.scanner.eat("->") {
            groups.push(self.group(defaults)?);
        }
        if self.scanner.is_at("--") {
            return Err(self.scanner.expected("`->`").with_help(DIRECTED));
        }
        mentioned.extend(groups.iter().flatten());
        let own = self.attributes()?;
        if let [nodes] = &groups[..] {
            nodes.iter().for_each(|&node| self.graph.nodes[node].attributes.update(&own));
            return Ok(());
        }
        let counts = groups.windows(2).map(|pair| pair[0].len().saturating_mul(pair[1].len()));
        self.edge_count = counts.fold(self.edge_count, usize::saturating_add);
        if self.edge_count > MODEL_TRANSITIONS / 16 {
            let message = "the graph has more edges than a document can hold";
            return Err(self.scanner.error_from(start, message));
        }
        let mut attributes = defaults.edge.clone();
        attributes.update(&own);
        self.graph.edges.push(EdgeStatement { groups, attributes });
        Ok(())
    }

    /// A subgraph, or nodes with commas between them.
    fn group(&mut self, defaults: &Defaults) -> Parse<Vec<usize>> {
        if self.scanner.eat_keyword("subgraph") || self.scanner.is_at("{") {
            return self.named_block(defaults.clone());
        }
        let mut nodes = Vec::new();
        while nodes.is_empty() || self.scanner.eat(",") {
            let id = identifier(&mut self.scanner)?;
            let index = self.indices.intern(id.text.clone()) as usize;
            if index == self.graph.nodes.len() {
                self.graph.nodes.push(DotNode { id, attributes: defaults.node.clone() });
            }
            nodes.push(index);
            while self.scanner.eat(":") {
                identifier(&mut self.scanner)?;
            }
        }
        Ok(nodes)
    }

    fn attributes(&mut self) -> Parse<Attributes> {
        let mut attributes = Attributes::default();
        while self.scanner.eat("[") {
            while !self.scanner.eat("]") {
                let key = identifier(&mut self.scanner)?;
                let value = match self.scanner.eat("=") {
                    true => identifier(&mut self.scanner)?,
                    false => Identifier { text: "true".into(), ..key.clone() },
                };
                attributes.set(&key.text, value);
                _ = self.scanner.eat(",") || self.scanner.eat(";");
            }
        }
        Ok(attributes)
    }
}

/// An identifier, with its backslashes as they are written, but for the one in `\"`.
#[derive(Clone)]
pub struct Identifier {
    pub text: Rc<str>,
    pub is_html: bool,
    pub span: Span,
}

/// A word, a number, quoted text or HTML.
fn identifier(scanner: &mut Scanner) -> Parse<Identifier> {
    let (start, rest) = (scanner.position(), scanner.rest());
    let is_html = rest.starts_with('<');
    let text = if is_html {
        html(scanner)?
    } else if rest.starts_with(QUOTES) {
        let mut text = string(scanner)?;
        while scanner.eat("+") {
            text += &string(scanner)?;
        }
        text
    } else {
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let is_part = |c: char| {
            c.is_alphanumeric() || c == '_' || c == '.' || !(c.is_ascii() || c.is_whitespace())
        };
        let after = unsigned.trim_start_matches(is_part);
        if after.len() == unsigned.len() {
            return Err(scanner.expected("a name"));
        }
        scanner.take(rest.len() - after.len()).to_owned()
    };
    Ok(Identifier { text: text.into(), is_html, span: scanner.span_from(start) })
}

fn string(scanner: &mut Scanner) -> Parse<String> {
    let rest = scanner.rest();
    let mut characters = rest.strip_prefix(QUOTES).unwrap_or_default().chars();
    let closers = if rest.starts_with('"') { &QUOTES[..1] } else { &QUOTES[..] };
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match character {
            '\\' => match characters.next() {
                Some('"') => text.push('"'),
                Some('\n') | None => {}
                Some(other) => text.extend(['\\', other]),
            },
            _ if closers.contains(&character) => {
                scanner.take(rest.len() - characters.as_str().len());
                return Ok(text);
            }
            _ => text.push(character),
        }
    }
    Err(scanner.expected("text between two quotes"))
}

fn html(scanner: &mut Scanner) -> Parse<String> {
    let mut depth = 0;
    let end = scanner.rest().find(|character| {
        depth += i32::from(character == '<') - i32::from(character == '>');
        depth == 0
    });
    let end = end.ok_or_else(|| scanner.expected("text between `<` and `>`"))?;
    Ok(scanner.take(end + 1)[1..end].to_owned())
}
