// A forest whose edges can be linked and cut.
//
// Idea: a tree is its Euler tour, with one node for each vertex and two for each edge, kept in a
// splay tree. Linking and cutting then splice a few pieces of tours.
// Cost: amortised O(log n) an operation.
// Source: Henzinger and King, "Randomized fully dynamic graph algorithms with polylogarithmic time
// per operation"; Sleator and Tarjan, "Self-adjusting binary search trees".
#pragma once

#include <vector>

namespace symcount::dancing {

class EulerTours {
 public:
  EulerTours(int vertices, int edges)
      : vertices_(vertices), nodes_(1 + vertices + 2 * static_cast<std::size_t>(edges)) {
    nodes_[kNil].size = 0;
  }

  // The two vertices must be in different trees.
  void link(int edge, int from, int to) {
    const int out = arc(edge), back = out + 1;
    attach(back, kLeft, start_at(node_of(to)));
    attach(out, kLeft, start_at(node_of(from)));
    attach(out, kRight, back);
  }

  void cut(int edge) {
    const int out = arc(edge), back = out + 1;
    start_at(out);
    isolate(back);
    isolate(out);
  }

  // An edge outside the forest has arcs that stand alone.
  bool has(int edge) const {
    const Node& out = nodes_[arc(edge)];
    return out.parent != kNil || out.size > 1;
  }

  int tour_length(int vertex) {
    splay(node_of(vertex));
    return nodes_[node_of(vertex)].size;
  }

  // The same for all vertices of a tree until the next link or cut, and below `names()`.
  int tree_name(int vertex) {
    splay(node_of(vertex));
    return splay_end(node_of(vertex), kLeft);
  }
  int names() const { return static_cast<int>(nodes_.size()); }

  // The vertices of this one's tree, valid until the next call.
  const std::vector<int>& tree(int vertex) {
    splay(node_of(vertex));
    members_.clear();
    queue_.assign(1, node_of(vertex));
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      if (queue_[next] <= vertices_) members_.push_back(queue_[next] - 1);
      for (const int child : nodes_[queue_[next]].child)
        if (child != kNil) queue_.push_back(child);
    }
    return members_;
  }

 private:
  static constexpr int kNil = 0, kLeft = 0, kRight = 1;

  struct Node {
    int child[2] = {kNil, kNil}, parent = kNil, size = 1;
  };

  static int node_of(int vertex) { return 1 + vertex; }
  int arc(int edge) const { return 1 + vertices_ + 2 * edge; }
  int side_of(int node) const { return nodes_[nodes_[node].parent].child[kRight] == node; }

  void attach(int parent, int side, int child) {
    Node& node = nodes_[parent];
    node.child[side] = child;
    node.size = 1 + nodes_[node.child[kLeft]].size + nodes_[node.child[kRight]].size;
    nodes_[child].parent = parent;
  }

  int detach(int parent, int side) {
    const int child = nodes_[parent].child[side];
    nodes_[child].parent = kNil;
    attach(parent, side, kNil);
    return child;
  }

  void rotate(int node) {
    const int parent = nodes_[node].parent, above = nodes_[parent].parent, side = side_of(node);
    if (above != kNil) nodes_[above].child[side_of(parent)] = node;
    nodes_[node].parent = above;
    attach(parent, side, nodes_[node].child[!side]);
    attach(node, !side, parent);
  }

  void splay(int node) {
    for (int parent; (parent = nodes_[node].parent) != kNil; rotate(node))
      if (nodes_[parent].parent != kNil) rotate(side_of(node) == side_of(parent) ? parent : node);
  }

  // Makes the first or last node of a tour its root, and returns it.
  int splay_end(int root, int side) {
    while (nodes_[root].child[side] != kNil) root = nodes_[root].child[side];
    splay(root);
    return root;
  }

  // Turns the cyclic tour so that it starts at this node. Returns its root.
  int start_at(int node) {
    splay(node);
    const int before = detach(node, kLeft);
    if (before == kNil) return node;
    const int last = splay_end(node, kRight);
    attach(last, kRight, before);
    return last;
  }

  // Leaves what comes before the node, and what comes after, as two tours.
  void isolate(int node) {
    splay(node);
    detach(node, kLeft);
    detach(node, kRight);
  }

  int vertices_;
  std::vector<Node> nodes_;
  std::vector<int> queue_, members_;
};

}  // namespace symcount::dancing
