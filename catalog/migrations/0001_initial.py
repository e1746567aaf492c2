import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="State",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("release", models.CharField(blank=True, max_length=16)),
                ("revision", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("label", models.CharField(max_length=64, unique=True)),
                ("sort_label", models.CharField(max_length=256)),
                ("name", models.CharField(max_length=200)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("class", "Class"),
                            ("seed", "Seed"),
                            ("member", "Member of a class"),
                        ],
                        max_length=8,
                    ),
                ),
                (
                    "group",
                    models.CharField(
                        choices=[
                            ("paper", "arXiv:2401.12710"),
                            ("classics", "Classic solutions"),
                            ("seeds", "Further seeds"),
                            ("found", "Bundled search results"),
                            ("local", "Added on this site"),
                        ],
                        max_length=8,
                        verbose_name="source",
                    ),
                ),
                ("position", models.IntegerField(default=1000000)),
                ("is_class", models.BooleanField(default=False)),
                (
                    "unlisted",
                    models.BooleanField(
                        default=False,
                        help_text="Leave it out of lists and the map. Its label goes on answering.",
                    ),
                ),
                ("release", models.CharField(db_index=True, max_length=16)),
                ("size", models.SmallIntegerField()),
                ("rank", models.SmallIntegerField()),
                ("spectral", models.BooleanField()),
                ("regular", models.BooleanField()),
                ("patterns", models.CharField(max_length=120)),
                ("constants", models.SmallIntegerField()),
                ("functions", models.SmallIntegerField()),
                ("searched_from", models.CharField(blank=True, max_length=64)),
                ("matrix_json", models.JSONField()),
                ("provenance", models.JSONField()),
                ("summary", models.JSONField()),
                ("details", models.JSONField()),
                ("note", models.TextField(blank=True)),
                (
                    "comment",
                    models.TextField(
                        blank=True, help_text="Shown on the entry's page, as plain text."
                    ),
                ),
                (
                    "merged_into",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="merged",
                        to="catalog.entry",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "entries",
                "ordering": ("position", "id"),
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("search", models.CharField(max_length=64)),
                ("vertex", models.CharField(max_length=64)),
                ("seed", models.CharField(max_length=64)),
                ("url", models.CharField(max_length=200)),
                ("equal", models.BooleanField()),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="findings",
                        to="catalog.entry",
                    ),
                ),
            ],
            options={
                "ordering": ("-id",),
            },
        ),
        migrations.CreateModel(
            name="Key",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("side", models.CharField(max_length=6)),
                ("value", models.TextField()),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="keys",
                        to="catalog.entry",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Relation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=9)),
                ("equal", models.BooleanField()),
                ("violates", models.TextField(blank=True)),
                ("witness", models.JSONField()),
                (
                    "entry",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="relations",
                        to="catalog.entry",
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="incoming",
                        to="catalog.entry",
                    ),
                ),
            ],
        ),
        migrations.AddIndex(
            model_name="entry",
            index=models.Index(
                fields=[
                    "merged_into",
                    "unlisted",
                    "position",
                    "id",
                    "label",
                    "sort_label",
                    "name",
                    "kind",
                    "group",
                    "is_class",
                    "size",
                    "rank",
                    "spectral",
                    "regular",
                    "patterns",
                    "constants",
                    "functions",
                    "searched_from",
                ],
                name="entry_list",
            ),
        ),
        migrations.AddConstraint(
            model_name="finding",
            constraint=models.UniqueConstraint(
                fields=("entry", "search", "vertex"), name="one_finding"
            ),
        ),
        migrations.AddIndex(
            model_name="key",
            index=models.Index(fields=["side", "value"], name="catalog_key_side_592c93_idx"),
        ),
        migrations.AddIndex(
            model_name="relation",
            index=models.Index(
                fields=["target", "kind", "equal", "entry"], name="catalog_rel_target__08f753_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="relation",
            constraint=models.UniqueConstraint(
                fields=("entry", "target", "kind"), name="one_relation"
            ),
        ),
    ]
