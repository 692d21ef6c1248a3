using System.Runtime.CompilerServices;

namespace Surety.FaultTrees;

/// <summary>
/// The nodes of decision diagrams in one flat array, each after its children and each only once, with a lossy cache of
/// operations. An edge is twice a node's place, plus one if it is negated; edges 0 and 1 are the constants.
/// </summary>
internal abstract class NodeTable
{
    /// <summary>What an operation gives when it runs out of steps or of nodes. An exception would take too long to unwind.</summary>
    public const int Stopped = -1;

    private int[] _buckets = new int[16];
    private Memo[] _memos = new Memo[16];

    protected NodeTable() => Nodes[0].Level = int.MaxValue;

    public Node[] Nodes { get; private set; } = new Node[16];

    public int Count { get; private set; } = 1;

    public int MostNodes { get; set; } = int.MaxValue / 2;

    /// <summary>The steps that may still be taken.</summary>
    public long Fuel { get; set; }

    /// <summary>Drops the nodes that none of these edges reach, and renumbers the edges. Negative ones are left alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(Span<int> roots, bool willGoOn = true)
    {
        Node[] nodes = Nodes;
        for (int i = 0; i < Count; i++) nodes[i].Next = 0;
        foreach (int root in roots)
            if (root >= 0) nodes[root >> 1].Next = 1;
        for (int i = Count - 1; i > 0; i--)
            if (nodes[i].Next != 0) nodes[nodes[i].High >> 1].Next = nodes[nodes[i].Low >> 1].Next = 1;

        // Next holds each old node's new edge, and stays in place while the other fields move down.
        int kept = 1;
        nodes[0].Next = 0;
        for (int i = 1; i < Count; i++)
        {
            Node node = nodes[i];
            if (node.Next == 0) continue;
            nodes[i].Next = 2 * kept;
            ref Node moved = ref nodes[kept++];
            (moved.Level, moved.High, moved.Low) = (node.Level, nodes[node.High >> 1].Next | (node.High & 1), nodes[node.Low >> 1].Next | (node.Low & 1));
        }
        foreach (ref int root in roots)
            if (root >= 0) root = nodes[root >> 1].Next | (root & 1);
        Count = kept;
        if (!willGoOn) return;
        Array.Clear(_buckets);
        Array.Clear(_memos);
        Rehash();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Find(int level, int high, int low)
    {
        Node[] nodes = Nodes;
        ref int bucket = ref _buckets[Hash(level, high, low) & (_buckets.Length - 1)];
        for (int i = bucket; i != 0; i = nodes[i].Next)
            if (nodes[i].High == high && nodes[i].Low == low && nodes[i].Level == level) return 2 * i;
        if (Count >= MostNodes) return Stopped;
        int place = Count++;
        nodes[place] = new() { Level = level, High = high, Low = low, Next = bucket };
        bucket = place;
        if (Count == nodes.Length) Grow();
        return 2 * place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Recall(int a, int b)
    {
        ref Memo memo = ref _memos[Hash(0, a, b) & (_memos.Length - 1)];
        return memo.A == a && memo.B == b ? memo.Result : Stopped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Remember(int a, int b, int result)
    {
        _memos[Hash(0, a, b) & (_memos.Length - 1)] = new() { A = a, B = b, Result = result };
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(int level, int a, int b) =>
        (int)(((ulong)a * 0x9E3779B97F4A7C15 + (ulong)b * 0xC2B2AE3D27D4EB4F + (ulong)level * 0x165667B19E3779F9) >> 33);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Grow()
    {
        Budget.Release(Count, MostNodes);
        Node[] larger = GC.AllocateUninitializedArray<Node>(Math.Min(2 * Count, MostNodes + 1));
        Array.Copy(Nodes, larger, Count);
        Nodes = larger;
        if (larger.Length < 2 * _buckets.Length) return;
        _buckets = new int[2 * _buckets.Length];
        Rehash();
        if (_memos.Length >= Math.Max(Math.Min(larger.Length, 1 << 16), larger.Length / 4)) return;
        Memo[] old = _memos;
        _memos = new Memo[2 * old.Length];
        foreach (Memo memo in old)
            if (memo.A != 0) Remember(memo.A, memo.B, memo.Result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rehash()
    {
        for (int i = 1; i < Count; i++)
        {
            ref Node node = ref Nodes[i];
            ref int bucket = ref _buckets[Hash(node.Level, node.High, node.Low) & (_buckets.Length - 1)];
            (node.Next, bucket) = (bucket, i);
        }
    }

    internal struct Node
    {
        public int Level, High, Low, Next;
    }

    private struct Memo
    {
        public int A, B, Result;
    }
}
