import json

import pytest

import phrasing
from phrasing.syntax.loading import SHIPPED, load_parser
from phrasing.syntax.onnx_parser import OnnxParser
from phrasing.syntax.tree import Tree, read_tree
from training.parser import scoring, treebank

pytestmark = pytest.mark.long

TREES = [
    read_tree(
        f"(TOP (S (NP (DT The) (NN {subject})) (VP {verb} (NP (DT a) (JJ {adjective}) (NN cellar))) (. .)))"
    )
    for subject in ("dog", "xylophonist", "farmer")
    for verb in ("(VBD saw)", "(VBD did) (RB n't) (VB see)")
    for adjective in ("red", "cold")
]
SENTENCES = [[leaf.token for leaf in tree.leaves()] for tree in TREES]


@pytest.fixture(scope="module")
def checkpoint(benepar, tmp_path_factory):
    """A real benepar model over a tiny encoder, trained here."""
    import transformers

    from training.parser.fitting import fit
    from training.parser.network import Lesson, Vocabulary
    from training.parser.student import Student

    folder = tmp_path_factory.mktemp("parser")
    vocabulary = json.loads((SHIPPED / "tokenizer.json").read_text("utf-8"))["model"]["vocab"]
    (folder / "vocab.txt").write_text("\n".join(sorted(vocabulary, key=vocabulary.get)))
    transformers.set_seed(0)
    transformers.BertTokenizerFast(str(folder / "vocab.txt")).save_pretrained(folder)
    shape = {
        "hidden_size": 32,
        "num_hidden_layers": 2,
        "num_attention_heads": 2,
        "intermediate_size": 64,
    }
    transformers.BertModel(transformers.BertConfig(**shape)).save_pretrained(folder)
    student = Student(Vocabulary.of(TREES, least=1), folder)
    before = {name: w.clone() for name, w in student.named_parameters() if w.requires_grad}
    fit(student, lambda _: [*map(Lesson, TREES)] * 50, 8, folder / "parser.pt")
    untrained = [
        name for name, weight in before.items() if student.get_parameter(name).equal(weight)
    ]
    assert all("pooler" in name for name in untrained)
    assert [lesson.tree for lesson in student.eval().parse_all(SENTENCES)] == TREES
    return folder / "parser.pt"


@pytest.mark.parametrize("int8", [False, True])
def test_benepar_and_its_export_give_the_same_trees(checkpoint, tmp_path, int8):
    from training.parser.export import export

    export(checkpoint, tmp_path, int8)
    exported, original = OnnxParser(tmp_path), load_parser(f"benepar:{checkpoint}")
    for gold, tokens in zip(TREES, SENTENCES, strict=True):
        assert exported.parse(tokens).tree == original.parse(tokens).tree == gold


def test_a_student_learns_the_teachers_odds_from_its_stored_states(checkpoint, tmp_path):
    import torch

    from training.parser import silver
    from training.parser.fitting import Tutor, fit
    from training.parser.network import Vocabulary
    from training.parser.student import Student

    teacher, student = (Student(Vocabulary.of(TREES, least=1), checkpoint.parent) for _ in "ab")
    teacher.restore(torch.load(checkpoint, weights_only=False))
    silver.add(tmp_path, teacher.eval().parse_all(SENTENCES[:5]))
    silver.add(tmp_path, teacher.parse_all(SENTENCES[5:]))
    stored = silver.load(tmp_path)
    assert [lesson.tree for lesson in stored] == TREES
    # The trees lose their brackets, so only the states can teach them.
    flat = [each._replace(tree=Tree("TOP", tuple(each.tree.leaves()))) for each in stored]
    fit(student, lambda _: flat * 50, 8, tmp_path / "parser.pt", teacher)
    learned = student.eval().parse_all(SENTENCES)
    assert [lesson.tree for lesson in learned] == TREES
    tutor = Tutor(teacher, student)
    ours, theirs = (torch.cat([each.states[1:-1] for each in x]).float() for x in (learned, stored))
    untaught = tutor.errors(ours, theirs).mean()
    tutor.load_state_dict(torch.load(tmp_path / "parser.pt")["tutor"])
    assert tutor.errors(ours, theirs).mean() < 0.8 * untaught


def test_the_pipeline_runs_on_benepar(checkpoint):
    [sentence] = phrasing.phrase(
        "The dog saw a red cellar.", parser=f"benepar:{checkpoint}"
    ).sentences
    assert sentence.syntax == str(TREES[0])
    assert any(word.boundary.probability is not None for word in sentence.words)


def test_a_missing_benepar_model_is_a_setup_error(benepar, tmp_path):
    with pytest.raises(phrasing.SetupError, match="cannot load"):
        phrasing.phrase("Hello.", parser=f"benepar:{tmp_path / 'none'}")


def test_treebank_markup_and_traces_are_cleaned(tmp_path):
    (tmp_path / "masc.dev.trees").write_text(
        "( (S (CODE <p>) (NP-SBJ (NML (JJ big) (NN cat)) (NN food)) (VP (VBZ sells) (NP (-NONE- *))) (CODE -LRB-)))\n"
    )
    [cleaned] = treebank.load(tmp_path, "masc", "dev")
    assert (
        str(cleaned) == "(TOP (S (NP (JJ big) (NN cat) (NN food)) (VP (VBZ sells)) (-LRB- -LRB-)))"
    )


def test_scoring_counts_brackets_and_ignores_punctuation():
    gold = read_tree("(TOP (S (NP (NNS Dogs)) (VP (VBP bark)) (. .)))")
    guess = read_tree("(TOP (S (ADVP (RB Dogs)) (VP (VBP bark) (, .))))")
    assert scoring.score([gold], [guess]) == scoring.Score(pytest.approx(200 / 3), 50)
