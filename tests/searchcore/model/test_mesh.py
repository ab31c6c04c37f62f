"""The half-edge mesh, on chairs and on random polygons, against plain searches through lists."""

from itertools import product
from random import Random

import numpy as np
import pytest

from searchcore import classic, inflate
from searchcore.model import NONE, Mesh, TileArray, TileMesh

CHAIR = [0, 1, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j, 1j]


def mesh_of(faces):
    numbers = {}
    return Mesh.of([[numbers.setdefault(corner, len(numbers)) for corner in face] for face in faces])


def chairs(level):
    poses = [(0, 1)]
    for _ in range(level):
        children = [(0, 1), (1 + 1j, 1), (4, 1j), (4j, -1j)]
        poses = [(2 * at + turn * shift, turn * own) for at, turn in poses for shift, own in children]
    return [[at + turn * corner for corner in CHAIR] for at, turn in poses]


def random_faces(seed):
    """Triangles, squares, dominoes and chairs on a grid, with gaps, in any order and from any corner."""
    random = Random(seed)
    shapes = [
        ([0], [[0, 1, 1 + 1j], [0, 1 + 1j, 1j]]),
        ([0], [[0, 1, 1 + 1j, 1j]]),
        ([0, 1], [[0, 1, 2, 2 + 1j, 1 + 1j, 1j]]),
        ([0, 1, 1j], [CHAIR]),
    ]
    shapes = random.sample(shapes, random.randint(1, 4))
    taken = set()
    faces = []
    for y, x in product(range(6), repeat=2):
        cells, outlines = random.choice(shapes)
        cells = {complex(x, y) + cell for cell in cells}
        if taken.isdisjoint(cells) and random.random() < 0.85:
            taken |= cells
            for outline in outlines:
                first = random.randrange(len(outline))
                faces.append([complex(x, y) + corner for corner in outline[first:] + outline[:first]])
    random.shuffle(faces)
    return faces


class Plain:
    """The reference, which looks through all sides for each answer."""

    def __init__(self, faces):
        self.ends = [(face[i], face[(i + 1) % len(face)]) for face in faces for i in range(len(face))]
        self.faces = [f for f, face in enumerate(faces) for _ in face]
        self.twins = [self.ends.index((b, a)) if (b, a) in self.ends else NONE for a, b in self.ends]

    def collar(self, faces, radius, crossed=None):
        links = [(s, t) for s, t in enumerate(self.twins) if t != NONE and (crossed is None or {s, t} <= crossed)]
        reached = set(faces)
        for _ in range(radius):
            reached |= {self.faces[t] for s, t in links if self.faces[s] in reached}
        return sorted(reached)

    def angle(self, side, other):
        """Anticlockwise from one side's direction to another's."""
        (a, b), (c, d) = self.ends[side], self.ends[other]
        return round(np.angle((d - c) / (b - a), deg=True)) % 360


@pytest.fixture(params=range(25))
def case(request):
    faces = random_faces(request.param)
    return mesh_of(faces), Plain(faces), Random(request.param)


def test_chairs_are_faces_with_eight_sides():
    mesh = mesh_of(chairs(1))
    across = mesh.neighbours(mesh.sides).reshape(4, 8).tolist()
    assert across[0] == [NONE, NONE, 2, 1, 1, 3, NONE, NONE]
    assert across[1] == [0, 2, 2, NONE, NONE, 3, 3, 0]
    for level in range(4):
        mesh = mesh_of(chairs(level))
        assert len(mesh.loop(int(mesh.rim[0]))) == len(mesh.rim) == 8 * 2**level
        inner_edges = mesh.bonds(mesh.sides).shared.sum()
        assert len(mesh.stars()) - inner_edges + 4**level == 1  # The dual complex is a disc.
    assert {len(star) for star in mesh.stars()} == {2, 3, 4}


def test_twins_and_neighbours(case):
    mesh, plain, _ = case
    assert mesh.twins.tolist() == plain.twins
    assert mesh.faces(mesh.sides).tolist() == plain.faces
    assert mesh.neighbours(mesh.sides).tolist() == [NONE if t == NONE else plain.faces[t] for t in plain.twins]
    assert [plain.ends[s][0] for s in mesh.following(mesh.sides)] == [tip for _, tip in plain.ends]
    assert [plain.ends[s][1] for s in mesh.following(mesh.sides, -1)] == [tail for tail, _ in plain.ends]
    assert not len(mesh.repeats()[0])


def test_bonds_list_each_edge_once_in_order(case):
    mesh, plain, _ = case
    bonds = mesh.bonds(mesh.sides)
    wanted = {(s, s) if t == NONE else (min(s, t), max(s, t)) for s, t in enumerate(plain.twins)}
    assert sorted(zip(bonds.first, bonds.last, strict=True)) == sorted(wanted)
    ends = np.sort([mesh.tails[bonds.first], mesh.tips[bonds.first]], axis=0).T.tolist()
    assert ends == sorted(ends)
    assert not mesh.bonds(mesh.sides, np.zeros(len(plain.ends), bool)).shared.any()


def test_stars_go_anticlockwise_round_the_inner_vertices(case):
    mesh, plain, _ = case
    on_rim = {tail for (tail, _), twin in zip(plain.ends, plain.twins, strict=True) if twin == NONE}
    wanted = []
    for vertex in {tail for tail, _ in plain.ends} - on_rim:
        spokes = [s for s, (tail, _) in enumerate(plain.ends) if tail == vertex]
        wanted.append(sorted(spokes, key=lambda spoke, first=spokes[0]: plain.angle(first, spoke)))
    assert mesh.stars() == sorted(wanted)


def test_the_rim_turns_as_far_left_as_it_can(case):
    mesh, plain, _ = case
    rim = [s for s, twin in enumerate(plain.twins) if twin == NONE]
    assert mesh.rim.tolist() == rim
    for side, onward in zip(rim, mesh.along_rim(mesh.rim), strict=True):
        leaving = [s for s in rim if plain.ends[s][0] == plain.ends[side][1]]
        assert onward == max(leaving, key=lambda other, side=side: (plain.angle(side, other) + 180) % 360)


def test_collars_and_parts(case):
    mesh, plain, random = case
    middles = random.sample(range(len(mesh.sizes)), 2)
    for radius in range(4):
        assert mesh.collar(np.array(middles), radius).tolist() == plain.collar(middles, radius)
    kept = random.sample(range(len(mesh.sizes)), len(mesh.sizes) // 2)
    outlines = [[ends[0] for ends, f in zip(plain.ends, plain.faces, strict=True) if f == face] for face in kept]
    assert mesh.only(np.array(kept)).twins.tolist() == Plain(outlines).twins


def test_joined_faces_have_one_lead(case):
    mesh, plain, random = case
    count = len(mesh.sizes)
    crossed = {side for side in range(len(plain.ends)) if random.random() < 0.6}
    order = random.sample(range(count), count)
    leads = mesh.joined_along(np.array(sorted(crossed))).first_connected(np.array(order))
    assert leads.tolist() == [min(plain.collar([face], count, crossed), key=order.index) for face in range(count)]


@pytest.mark.parametrize("seed", range(10))
def test_faces_hang_together_by_corners_or_edges_whichever_way_they_run(seed):
    random = Random(seed)
    faces = [face[:: random.choice([1, -1])] for face in random_faces(seed) if random.random() < 0.5]
    mesh = mesh_of(faces)
    edges = [{frozenset((face[i - 1], face[i])) for i in range(len(face))} for face in faces]
    for labels, owned in (mesh.tails, list(map(set, faces))), (mesh.edge_numbers(), edges):
        firsts = list(range(len(faces)))
        for _, a, b in product(range(len(faces)), repeat=3):
            if owned[a] & owned[b]:
                firsts[a] = min(firsts[a], firsts[b])
        assert mesh.first_sharing(labels).tolist() == firsts


def test_twins_alone_give_a_vertex_to_each_fan(case):
    mesh, _, _ = case
    tails = Mesh(mesh.sizes, twins=mesh.twins).tails
    fans = mesh.stars() + [mesh.fan(side) for side in mesh.rim.tolist()]
    assert sorted(map(sorted, fans)) == sorted(np.flatnonzero(tails == v).tolist() for v in range(tails.max() + 1))


@pytest.mark.parametrize("seed", range(10))
def test_a_walk_depends_only_on_the_shape(seed):
    faces = random_faces(seed)
    # The walk starts on the rim: at the leftmost of the lowest corners.
    start = min((corner for face in faces for corner in face), key=lambda z: (z.imag, z.real))
    faces.sort(key=lambda face: not {start, start + 1} <= set(face))
    first = faces[0].index(start)
    faces[0] = faces[0][first:] + faces[0][:first]
    mesh = mesh_of(faces)
    walk = mesh.walk(0)
    assert sorted(mesh.faces(walk.entries)) == Plain(faces).collar([0], len(faces))
    renumbered = [faces[0], *(face[1:] + face[:1] for face in faces[:0:-1])]
    other = mesh_of(renumbered).walk(0)
    assert np.array_equal(other[1:], walk[1:])
    for entry, parent, way in zip(walk.entries[1:], walk.parents, walk.ways, strict=True):
        assert mesh.twins[mesh.following(walk.entries[parent], way + 1)] == entry
    assert [Plain(renumbered).ends[s] for s in other.entries[:5]] == [Plain(faces).ends[s] for s in walk.entries[:5]]

    image, images = mesh.mirrored()
    assert image.twins.tolist() == Plain([face[:1] + face[:0:-1] for face in faces]).twins
    backwards = image.walk(int(images[0]), -1)
    assert np.array_equal(backwards.entries, images[walk.entries])
    assert np.array_equal(backwards[1:], walk[1:])


def test_only_the_first_of_overlapping_sides_has_a_twin():
    mesh = mesh_of(["abc", "abd", "bae", "ffg"])
    assert mesh.twins[[0, 3, 6, 9]].tolist() == [6, NONE, 0, NONE]
    assert [each.tolist() for each in mesh.repeats()] == [[3], [0]]


def test_a_mesh_may_be_empty():
    for mesh in mesh_of([]), TileMesh(TileArray.of(5, [])):
        assert mesh.stars() == []
        assert len(mesh.bonds(mesh.sides).first) == len(mesh.first_connected(np.arange(0))) == 0


def test_the_faces_of_tiles_run_anticlockwise_and_their_marks_match():
    patch = inflate(classic("penrose-rhombs").rule, 4)
    mesh = TileMesh(patch.array)
    laid = [
        (v0, v2, v1) if back else (v0, v1, v2)
        for (v0, v1, v2), back in zip((tile.vertices for tile in patch.tiles), patch.array.reflected, strict=True)
    ]
    assert mesh.twins.tolist() == Plain(laid).twins
    assert len(mesh.loop(int(mesh.rim[0]))) == len(mesh.rim)
    inner = mesh.twins != NONE
    signed = mesh.by_side(np.array([each.signed_edges for each in patch.prototiles])) * np.where(mesh.reflected, -1, 1)
    assert (signed[inner] == -signed[mesh.twins[inner]]).all()
    angles = mesh.by_vertex(np.array([each.triangle.angles for each in patch.prototiles]))
    assert {angles[star].sum() for star in mesh.stars()} == {10}
